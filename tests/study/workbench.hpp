// A small scenario in a scratch folder, which tests change with overrides.
#pragma once

#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <consensim/study/output/result_files.hpp>
#include <consensim/study/plan/checks.hpp>
#include <consensim/study/run/workers.hpp>

#include "support/files.hpp"
#include "support/refusal.hpp"
#include "support/results.hpp"

namespace consensim::testing {

using Texts = std::vector<std::string>;

struct Workbench {
  ScratchFolder scratch;
  Catalogue catalogue = built_in_catalogue();
  std::string file = scratch.write("small.json", R"({
    "topology": {"type": "ring", "nodes": 6},
    "problem": {"type": "least_squares",
                "data": {"type": "synthetic", "dimension": 2, "samples": 4}},
    "algorithms": [{"type": "admm", "penalty": 1}, {"type": "walk_admm", "penalty": 8}]
  })");
  std::filesystem::path out = scratch.path() / "out";
  Execution execution;
  Engine engine = Engine::automatic;
  Outcome outcome;  // of the last study

  Scenario scenario(const Texts& overrides = {}) const { return {file, catalogue, overrides}; }

  // Returns the plan's notes.
  Notes check(const Texts& overrides) const {
    const Scenario given = scenario(overrides);
    Plan plan = make_plan(given, catalogue);
    vet(plan);
    return plan.notes;
  }

  RunCounts run(const Texts& overrides = {}) {
    const Scenario given = scenario(overrides);
    Plan plan = make_plan(given, catalogue, engine);
    vet(plan);
    ResultFolder folder(out);
    std::atomic<bool> interrupt = false;
    const RunCounts counts = execute(plan, folder.journal(), execution, interrupt);
    outcome = write_results(given, plan.keys, folder);
    return counts;
  }

  std::vector<CsvRow> rows(const std::string& name = "runs.csv") const {
    return read_rows(out / name);
  }

  void check_refused(const Texts& overrides, std::initializer_list<std::string_view> parts) const {
    check_refusal([&] { check(overrides); }, parts);
  }
};

}  // namespace consensim::testing
