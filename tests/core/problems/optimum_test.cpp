#include <cmath>

#include "examples.hpp"
#include "support/files.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

TEST_CASE("optima agree with the reference vectors") {
  const Value cases = parse_json(read_file(source_path("tests/vectors.json")));
  for (const Value& one : cases.list()) {
    INFO(one["name"].text());
    const Value& settings = one["scenario"]["problem"];
    const auto problem = problem_of(settings, settings["data"]["nodes"].list().size());
    CHECK(problem->optimum_flaw().empty());
    check_close(problem->optimum(), Settings(one["optimum"]).reals(), 1e-13);
    CHECK(problem->objective_gap(problem->optimum()) == 0);
  }
}

}  // namespace
}  // namespace consensim::testing
