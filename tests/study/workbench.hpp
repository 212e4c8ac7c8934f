// A small scenario in a scratch folder, which tests change with overrides.
#pragma once

#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <consensim/study/study.hpp>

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
  Workers workers;
  Engine engine = Engine::automatic;
  Outcome outcome;  // of the last study

  Scenario scenario(const Texts& overrides = {}) const { return {file, catalogue, overrides}; }

  Notes check(const Texts& overrides) const {
    return Study(scenario(overrides), catalogue).check();
  }

  RunCounts run(const Texts& overrides = {}) {
    Study study(scenario(overrides), catalogue, engine);
    study.check();
    ResultFolder folder(out);
    std::atomic<bool> interrupt = false;
    const RunCounts counts = study.run(folder, workers, interrupt);
    outcome = study.write(folder);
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
