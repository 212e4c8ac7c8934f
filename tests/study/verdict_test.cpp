#include <doctest/doctest.h>

#include <consensim/study/output/verdict.hpp>

namespace consensim::testing {
namespace {

using Places = std::vector<std::size_t>;

// A method with no amounts stands for one that did not converge.
Verdict verdict_on(std::string_view cost, const std::vector<std::vector<double>>& methods) {
  std::vector<Contender> contenders;
  for (const std::vector<double>& amounts : methods) {
    Contender& contender = contenders.emplace_back(Contender{!amounts.empty(), {}, amounts});
    while (contender.trials.size() < amounts.size())
      contender.trials.push_back(std::ssize(contender.trials));
  }
  return reach_verdict(cost_column(cost), contenders);
}

TEST_CASE("a verdict ranks by the median, and says how far the trials can tell") {
  using enum Verdict::Kind;
  const Verdict wide = verdict_on("bits", {{30, 60, 91}, {}, {10, 20, 30}, {20, 41, 60}});
  CHECK(wide.kind == clear);
  CHECK(wide.ranking == Places{2, 3, 0});

  const Verdict near = verdict_on("bits", {{10, 20, 900}, {9, 21, 30}, {900, 2000, 90000}});
  CHECK(near.kind == close);
  CHECK(near.ranking.front() == 0);
  CHECK(near.level == Places{1});
  CHECK_FALSE(near.is_best(1));

  const Verdict same = verdict_on("bits", {{1, 2, 3}, {3, 4, 5}, {2, 2, 9}});
  CHECK(same.kind == tie);
  CHECK(same.is_best(2));

  CHECK(verdict_on("bits", {{1}, {2}}).kind == single);
  CHECK(verdict_on("bits", {{}, {2}}).kind == alone);
  CHECK(verdict_on("bits", {{}, {}}).kind == none);
  CHECK(verdict_on("time", {{0, 0}, {100, 101}}).kind == clear);
  CHECK(verdict_on("time", {{0, 0}, {1, 101}}).kind == close);
}

TEST_CASE(
    "a method does not win on a kind of work that it does not do, nor for being alone in it") {
  CHECK(verdict_on("solves", {{0, 0}, {9, 9}, {5, 5}}).ranking == Places{2, 1});
  for (const double solves : {0, 5}) {
    const Verdict verdict = verdict_on("solves", {{0, 0}, {solves, solves}});
    CHECK(verdict.kind == Verdict::Kind::unshared);
    CHECK_FALSE(verdict.is_best(0));
    CHECK_FALSE(verdict.is_best(1));
  }
}

}  // namespace
}  // namespace consensim::testing
