#include <doctest/doctest.h>

#include <consensim/study/output/verdict.hpp>

namespace consensim::testing {
namespace {

using Places = std::vector<std::size_t>;

// Each amount serves as every cost and as the error. With none, the method did not converge.
Entrant entrant_with(const std::vector<double>& amounts, const std::string& status = "converged") {
  Entrant entrant;
  for (const double amount : amounts) {
    entrant.endings.push_back({std::ssize(entrant.endings), status, {}, amount});
    entrant.endings.back().costs.fill(amount);
  }
  if (amounts.empty()) entrant.endings.push_back({0, "diverged"});
  return entrant;
}

Verdict verdict_on(std::string_view cost, const std::vector<std::vector<double>>& methods) {
  std::vector<Entrant> entrants(methods.size());
  std::vector<const Entrant*> all;
  all.reserve(methods.size());
  for (const std::vector<double>& amounts : methods) {
    all.push_back(&(entrants[all.size()] = entrant_with(amounts)));
  }
  return verdict_on_cost(cost_index(cost), all);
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

TEST_CASE("a win is not clear on a cost that was not tuned for, nor over an unsettled search") {
  using enum Verdict::Kind;
  Entrant ahead = entrant_with({10, 20, 30}), behind = entrant_with({30, 60, 91});
  const std::vector<const Entrant*> both{&ahead, &behind};
  behind.tuned_for = "messages";
  CHECK(verdict_on_cost(cost_index("messages"), both).kind == clear);
  CHECK(verdict_on_cost(cost_index("time"), both).kind == untuned);
  ahead.settled = false;
  CHECK(verdict_on_cost(cost_index("messages"), both).kind == clear);
  behind.settled = false;
  CHECK(verdict_on_cost(cost_index("messages"), both).kind == unsettled);
}

TEST_CASE("final errors are ranked among the methods that a budget limits") {
  using enum Verdict::Kind;
  const Value stop = Value::Object{{"gradient_rows", 100}, {"metric", "relative_squared"}};
  const Entrant good = entrant_with({1e-4, 2e-4}, "budget_limit");
  const Entrant poor = entrant_with({1e-2, 2.1e-2}, "budget_limit");
  const Entrant broken = entrant_with({});
  const Entrant stopped = entrant_with({1e-1, 2e-1}, "iteration_limit");
  Entrant unbudgeted = entrant_with({1e-20, 1e-20}, "iteration_limit");
  for (Ending& ending : unbudgeted.endings) ending.costs[cost_index("gradient_rows")] = 0;

  const Verdict verdict =
      verdict_on_error(stop, std::vector<const Entrant*>{&poor, &unbudgeted, &good, &broken});
  CHECK(verdict.kind == clear);
  CHECK(verdict.ranking == Places{2, 0});
  CHECK(verdict_on_error(stop, std::vector{&good, &stopped}).kind == cut_short);

  const Entrant exact = entrant_with({1e-31, 1e-31}, "budget_limit");
  const Entrant as_exact = entrant_with({1e-29, 1e-29}, "budget_limit");
  CHECK(verdict_on_error(stop, std::vector{&exact, &as_exact}).kind == tie);
}

}  // namespace
}  // namespace consensim::testing
