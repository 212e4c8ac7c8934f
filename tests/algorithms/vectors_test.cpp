// The vectors in tests/ come from an independent NumPy statement of the methods and the clock.
#include <doctest/doctest.h>

#include "algorithms/named.hpp"
#include "support/files.hpp"

namespace consensim::testing {
namespace {

void check_against(const RunResult& result, const Value& expected) {
  REQUIRE_MESSAGE(result.status == Status::iteration_limit, result.reason);
  const Traffic& traffic = result.last.traffic;
  CHECK(traffic.broadcasts == expected["broadcasts"].number());
  CHECK(traffic.messages == expected["messages"].number());
  CHECK(traffic.beacons == expected["beacons"].number());
  CHECK(traffic.bits == expected["bits"].number());
  if (expected["solves"].is_number()) {
    CHECK(result.last.work.gradient_rows == expected["gradient_rows"].number());
    CHECK(result.last.work.solves == expected["solves"].number());
  }
  CHECK(result.last.time == expected["time_ns"].number());
  CHECK(result.last.error == doctest::Approx(expected["error"].number()).epsilon(1e-8));
  std::size_t i = 0;
  for (const Value& row : expected["estimates"].list()) {
    for (const Value& entry : row.list())
      CHECK(std::abs(result.estimates.at(i++) - entry.number()) < 1e-8);
  }
  CHECK(i == result.estimates.size());
}

// Returns how many cases have a name that starts with `prefix`.
int check_cases(const char* file, const char* prefix) {
  const Value cases = parse_json(read_file(source_path(file)));
  int checked = 0;
  for (const Value& each : cases.list()) {
    if (!each["name"].text().starts_with(prefix)) continue;
    ++checked;
    const Value& scenario = each["scenario"];
    Trial trial(scenario["topology"], scenario["problem"]);
    trial.lasting(static_cast<std::int64_t>(scenario["stop"]["iterations"].number()));
    trial.options.record.estimates = true;
    for (const Value& entry : scenario["algorithms"].list()) {
      const std::string label = (entry["label"].is_text() ? entry["label"] : entry["type"]).text();
      for (const Engine engine : {Engine::automatic, Engine::events}) {
        INFO(each["name"].text(), " ", label, " engine ", static_cast<int>(engine));
        trial.options.engine = engine;
        check_against(run(trial, entry, scenario["network"]), each["expected"][label]);
      }
    }
  }
  return checked;
}

TEST_CASE("every method reproduces the reference vectors on both engines") {
  CHECK(check_cases("tests/vectors.json", "") == 8);
}

TEST_CASE("work is counted and charged as in the reference vectors") {
  CHECK(check_cases("tests/learning_vectors.json", "work-") == 2);
}

TEST_CASE("local steps, compression and acceleration follow the reference vectors") {
  CHECK(check_cases("tests/learning_vectors.json", "learning-methods-") == 2);
}

TEST_CASE("directed and changing graphs follow the reference vectors") {
  CHECK(check_cases("tests/learning_vectors.json", "networks-") == 6);
}

TEST_CASE("softmax reproduces the reference vectors") {
  CHECK(check_cases("tests/learning_vectors.json", "learning-softmax-") == 2);
}

}  // namespace
}  // namespace consensim::testing
