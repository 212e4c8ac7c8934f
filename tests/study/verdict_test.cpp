#include <doctest/doctest.h>

#include <consensim/study/output/amounts.hpp>
#include <consensim/study/output/conclusions/caveats.hpp>
#include <consensim/study/output/conclusions/sweep_findings.hpp>
#include <consensim/study/output/conclusions/wording.hpp>

namespace consensim::testing {
namespace {

using Places = std::vector<std::size_t>;

// Each amount serves as every cost and as the error. With none, the method did not converge.
MethodTrials method_with(const std::vector<double>& amounts,
                         const std::string& status = "converged") {
  Trials trials;
  for (const double amount : amounts) {
    trials.endings.push_back({std::ssize(trials.endings), status, {}, amount});
    trials.endings.back().costs.fill(amount);
  }
  if (amounts.empty()) trials.endings.push_back({0, "diverged"});
  return {0, {trials}};
}

Verdict verdict_on(std::string_view cost, const std::vector<std::vector<double>>& methods) {
  std::vector<MethodTrials> all;
  all.reserve(methods.size());
  for (const std::vector<double>& amounts : methods) all.push_back(method_with(amounts));
  return verdict_on_cost(cost_index(cost), all);
}

TEST_CASE("the opening sentence gives no figure for a projection, and tells of repeated trials") {
  const auto sentence = [](std::vector<MethodTrials> methods) {
    methods[1].method = 1;
    const std::size_t cost = cost_index("messages");
    return verdict_text({cost, false}, verdict_on_cost(cost, methods), methods, {"a", "b"});
  };
  CHECK(sentence({method_with({70}), method_with({50}, "projected")}) ==
        "b is projected to lead on messages, but a projection can be several times off");
  CHECK(sentence({method_with({70}), method_with({50}, "reached")})
            .starts_with("b leads on messages with 50"));
  CHECK(sentence({method_with({10, 10, 10}), method_with({30, 30, 30})})
            .ends_with("exactly the same in all 3 trials"));
  CHECK(sentence({method_with({10, 11, 12}), method_with({30, 31, 32})})
            .ends_with("a clear lead over 3 trials"));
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
  CHECK(near.certainty({"a", "b", "c"}) == "3 trials cannot tell it from b");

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

TEST_CASE("a win is not clear on a cost that was not tuned for, nor over an unfinished search") {
  using enum Verdict::Kind;
  std::vector both{method_with({10, 20, 30}), method_with({30, 60, 91})};
  TuningOutcome &ahead = both[0].groups[0].tuning, &behind = both[1].groups[0].tuning;
  behind.objective = "messages";
  CHECK(verdict_on_cost(cost_index("messages"), both).kind == clear);
  CHECK(verdict_on_cost(cost_index("time"), both).kind == untuned);
  ahead.finished = false;
  CHECK(verdict_on_cost(cost_index("messages"), both).kind == clear);
  behind.finished = false;
  CHECK(verdict_on_cost(cost_index("messages"), both).kind == unfinished);
  CHECK(verdict_on_cost(cost_index("messages"), both).certainty({"a", "b"}) ==
        "The search stopped early for b, which may do better");
}

TEST_CASE("final errors are ranked among the methods that a budget limits") {
  using enum Verdict::Kind;
  const Value stop = Value::Object{{"gradient_rows", 100}, {"metric", "relative_squared"}};
  const MethodTrials good = method_with({1e-4, 2e-4}, "budget_limit");
  const MethodTrials poor = method_with({1e-2, 2.1e-2}, "budget_limit");
  const MethodTrials broken = method_with({});
  const MethodTrials stopped = method_with({1e-1, 2e-1}, "iteration_limit");
  MethodTrials unbudgeted = method_with({1e-20, 1e-20}, "iteration_limit");
  for (Ending& ending : unbudgeted.groups[0].endings) ending.costs[cost_index("gradient_rows")] = 0;

  const Verdict verdict = *verdict_on_error(stop, std::vector{poor, unbudgeted, good, broken});
  CHECK(verdict.kind == clear);
  CHECK(verdict.ranking == Places{2, 0});
  CHECK(verdict_on_error(stop, std::vector{good, stopped})->kind == cut_short);

  const MethodTrials exact = method_with({1e-31, 1e-31}, "budget_limit");
  const MethodTrials as_exact = method_with({1e-29, 1e-29}, "budget_limit");
  CHECK(verdict_on_error(stop, std::vector{exact, as_exact})->kind == tie);
}

TEST_CASE("the best point is the first with the least median, among those that are ranked") {
  BestPoints best{.by_method = {{}}};
  std::int64_t point = 0;
  for (const double amount : {5, 3, 4, 3})
    best.add(point++, std::vector{method_with({amount})}, {});
  best.add(point, std::vector{method_with({1}, "stalled")}, {});
  const BestPoint& bits = best.by_method[0][cost_index("bits")];
  CHECK(bits.least.point == 1);
  CHECK(bits.equals == 2);
  CHECK(bits.next->point == 2);
}

TEST_CASE("a caveat is stored for each method, and shown once for them all") {
  std::vector both{method_with({1}), method_with({2})};
  both[1].method = 1;
  for (MethodTrials& method : both) {
    method.groups[0].tuning = {"bits", false};
    method.groups[0].endings[0].scoring = {.error_at_nodes = 7, .nodes_fall_short = true};
  }
  CaveatFinder finder({"a", "b"}, [](std::int64_t) { return PointSetting{"", "objective"}; });
  finder.add_point(both);
  Notes stored;
  for (const Caveat& caveat : finder.on_comparison()) stored.push_back(caveat.sentence());
  REQUIRE(stored.size() == 5);
  CHECK(stored[1] == "The search for b did not always settle, so it may be better than shown.");

  const Notes at_budget{
      "The search for a and b did not always settle, so they may be better than shown. Raise "
      "tune.effort.",
      "a and b meet the target only with the mean of their models, which no node holds, so they "
      "are not named winners. a's objective is 1 for the mean and 7 at the nodes. b's objective "
      "is 2 for the mean and 7 at the nodes."};
  CHECK(said_once(finder.behind(stored), true) == at_budget);
  CHECK(said_once(finder.behind(stored), false).at(1).starts_with("Tuned for bits only"));
}

TEST_CASE("a cost may be a real number in a unit of its own") {
  const CostColumn heat{
      .noun = "heat", .unit = {"J"}, .real = [](const Progress& p) { return p.error; }};
  CHECK(amount_text(heat, 0.012345) == "0.0123 J");
  CHECK(budget_text(heat, 0.5) == "0.5 J of heat");
  CHECK(Budget(&heat, 0.5).exceeded_by({.error = 0.51}));
  CHECK_FALSE(Budget(&heat, 0.5).exceeded_by({.error = 0.5}));
}

}  // namespace
}  // namespace consensim::testing
