// The simulator as a library. Settings are JSON text, with the keys of a scenario file.
//
//   consensim::Simulation simulation;
//   simulation.set("topology", R"({"type": "ring", "nodes": 10})");
//   simulation.set("problem", R"({"type": "average", "data": "synthetic"})");
//   const consensim::RunSummary summary = simulation.run("admm");
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <consensim/plugin.hpp>
#include <consensim/sim/model/result.hpp>

namespace consensim {

// A run's status, costs and trace, with what it ran on.
struct RunSummary : RunResult {
  std::string parameters;             // JSON, as used: tuned ones have their values
  std::optional<double> error_bound;  // where theory gives one
  Notes notes;
  // 0 if the graph or the problem could not be made.
  std::int64_t nodes = 0;
  std::int64_t edges = 0;
  std::int64_t dimension = 0;
};

// A topology, a problem and a network, to run methods on. Writes no file and prints nothing.
class Simulation {
 public:
  // Throws an InputError if one of `own` is badly declared, or its name is taken.
  explicit Simulation(const Registry& own = {});
  Simulation(Simulation&& other) noexcept;
  Simulation& operator=(Simulation&& other) noexcept;
  ~Simulation();

  // As `--set PATH=VALUE`, within topology, problem, network, stop, record, tune or seed. The value
  // is JSON or plain text. Paths of files start at the working folder.
  Simulation& set(std::string_view path, std::string_view value);

  // `algorithm` is a method's name, or a JSON object as in a scenario's `algorithms`. Parameters
  // that are left out are tuned. The result is that of the same trial of a study.
  //
  // Throws an InputError for bad settings; any other fault gives the status `failed`. Many threads
  // may call this at once.
  RunSummary run(std::string_view algorithm, std::int64_t trial = 0) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

// As `consensim run SCENARIO --out FOLDER` but printing nothing: runs a scenario file on all cores
// and writes its result files and report. Returns how many runs failed. Throws an InputError for
// bad input, and another std::exception if it cannot write.
std::int64_t run_study(const std::filesystem::path& scenario, const std::filesystem::path& folder);

}  // namespace consensim
