// When work is charged, and how budgets end a run, against hand-worked values. Each gradient of
// these problems reads one row.
#include <doctest/doctest.h>

#include <consensim/sim/method/events.hpp>
#include <consensim/sim/method/rounds.hpp>
#include <consensim/sim/method/token.hpp>

#include "sim/probes.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

// Its estimate is the number of updates that it has made.
struct Labourer {
  static Declaration declare() { return {"labourer", "", {}}; }
  struct State {
    Vector updates;
  };
  explicit Labourer(const Settings& /*settings*/) {}
  static void toil(Node& node, State state, int gradients) {
    node.repeat(gradients, [&] { node.gradient(state.updates); });
  }
  void start(Node& node, State state) const { toil(node, state, node.id() == 0 ? 1 : 10); }
};

struct RoundLabourer : Labourer {
  using Labourer::Labourer;
  static constexpr RoundTraits traits{.asynchronous = true};
  void compute(Sender& node, State state) const {
    toil(node, state, 2);
    ++state.updates[0];
    node.broadcast(state.updates);
  }
  void absorb(Receiver& node, State state) const { toil(node, state, node.id() == 0 ? 4 : 1); }
};

struct TokenLabourer : Labourer {
  using Labourer::Labourer;
  struct Token {
    ScalarRef visits;
  };
  void visit(Node& node, State state, Token token) const {
    toil(node, state, 2);
    state.updates[0] = token.visits += 1;
  }
};

// Node 0 sends once, and node 1 answers.
struct EventLabourer : Labourer {
  using Labourer::Labourer;
  static constexpr EventTraits traits{.parts = 0, .scalars = 1};
  void on_timer(EventNode& node, State state) const {
    if (node.id() == 0 && node.iteration() == 1) node.send(0, 3.0);
    toil(node, state, 2);
  }
  void on_message(EventNode& node, State state, const Message& message) const {
    toil(node, state, static_cast<int>(message.scalar()));
    if (node.id() == 1) node.send(0, 5.0);
    node.set_timer(0);
  }
};

Trial pair_for(std::int64_t iterations) {
  Trial trial = trial_on(R"({"type": "line", "nodes": 2})"_json, iterations);
  trial.options.record.estimates = trial.options.record.nodes = trial.options.record.node_work =
      true;
  return trial;
}

RunResult run_priced(Trial trial, const Method& method, Value network,
                     const Value& parameters = Value::Object{}) {
  if (network.find("work") == nullptr) network.set("work", R"({"row": "1ms"})"_json);
  const RunResult result = trial.run(method, parameters, network);
  trial.options.engine = Engine::events;
  CHECK(result == trial.run(method, parameters, network));
  return result;
}

const Method& in_rounds() {
  static const Method method = round_method<RoundLabourer>();
  return method;
}

using Times = std::vector<double>;

TEST_CASE("work before a send delays it, and work on what came needs no second barrier") {
  // The barriers fall at 10 + 2 + 5 and at 17 + 4 + 2 + 5, and node 0 absorbs for 4 after each.
  const RunResult barrier = run_priced(pair_for(2), in_rounds(), R"({"latency": "5ms"})"_json);
  CHECK(iteration_times(barrier) == Times{21, 11});
  CHECK(barrier.trace.at(0).work == Work{});
  CHECK(barrier.node_work.at(0).gradient_rows == 1 + 2 * 6);
  CHECK(barrier.node_work.at(1).gradient_rows == 10 + 2 * 3);
  // Node 0 finishes at 21 and sends at 23. Node 1 hears that at 28, and has absorbed at 29.
  CHECK(iteration_times(run_priced(pair_for(2), in_rounds(),
                                   R"({"latency": "5ms", "sync": "local"})"_json)) == Times{21, 8});
  CHECK(iteration_times(run_priced(pair_for(2), in_rounds(),
                                   R"({"sync": {"type": "deadline", "period": "20ms"}})"_json)) ==
        Times{24, 20});
}

TEST_CASE("prices add up and are rounded once, and stragglers are slowed in them") {
  const Trial trial = pair_for(1);
  // Calls of 10, 2 and 4 rows: 4, 0.8 and 1.6 ns.
  CHECK(run_priced(trial, in_rounds(), R"({"work": {"row": "0.4ns"}})"_json).last.time ==
        4 + 1 + 2);
  CHECK(run_priced(trial, in_rounds(), R"({"stragglers": {"fraction": 1, "slowdown": 3}})"_json)
            .last.time == 3 * 16 * ms);
  const RunResult both = run_priced(
      trial, in_rounds(), R"({"work": {"row": "1ms", "speed": ["1kFLOPS", "1kFLOPS"]}})"_json);
  const std::int64_t flops_of_a_row = both.last.work.flops / both.last.work.gradient_rows;
  CHECK(flops_of_a_row > 0);
  CHECK(both.last.time == 16 * (1 + flops_of_a_row) * ms);
}

TEST_CASE("a token waits for its holder's start and for its visit's work") {
  const RunResult result = run_priced(pair_for(3), token_method<TokenLabourer>(),
                                      R"({"latency": "1ms"})"_json, R"({"walk": [0, 1]})"_json);
  CHECK(iteration_times(result) == Times{1 + 2 + 1, 10 + 2 + 1 - 4, 3});
  CHECK(result.last.traffic.bits == 3 * 64);
  CHECK(result.node_work.at(1).gradient_rows == 10 + 2);
}

TEST_CASE("an event method's node is busy for the work of its timers and messages") {
  Trial trial = pair_for(2);
  trial.options.record.events = 100;
  const RunResult result =
      run_priced(trial, event_method<EventLabourer>(), R"({"latency": "1ms"})"_json);
  // The message waits at node 1 for its start, until 10, and for its first update, until 12. The
  // answer leaves at 15, is read from 16 to 21, and node 0's second update ends at 23.
  CHECK(iteration_times(result) == Times{12, 11});
  CHECK(result.last.work.gradient_rows == 11 + 4 * 2 + 3 + 5);
  std::int64_t on_timeline = 0;
  for (const Span& span : result.timeline) {
    if (span.kind != Span::Kind::work) continue;
    CHECK(span.end - span.start == span.work.gradient_rows * ms);
    on_timeline += span.work.gradient_rows;
  }
  CHECK(on_timeline == result.last.work.gradient_rows);
}

TEST_CASE("under async, work sets the pace, and an update shows only once it has ended") {
  // Node 0's updates end at 3, 9, 15 and 21, and node 1's at 12, 15, 18 and 21.
  const RunResult result =
      run_priced(pair_for(3), in_rounds(), R"({"sync": "async", "latency": "50ms"})"_json);
  CHECK(iteration_times(result) == Times{9, 6, 3});
  CHECK(result.estimates == std::vector<double>{3, 3});
}

TEST_CASE("a run ends with the last iteration that is within its budgets") {
  Trial trial = pair_for(100);
  trial.options.stop.budgets = {{&cost_column("messages"), 7}};
  RunResult result = run_priced(trial, in_rounds(), Value::Object{});
  CHECK(result.status == Status::budget_limit);
  check_mentions(result.reason, {"messages to 8", "budget of 7"});
  CHECK(result.last == run_priced(pair_for(3), in_rounds(), Value::Object{}).last);
  CHECK(result.estimates == std::vector<double>{3, 3});

  trial.options.stop.budgets = {{&cost_column("gradient_rows"), 11 + 3 * 2}};
  result =
      run_priced(trial, token_method<TokenLabourer>(), Value::Object{}, R"({"walk": [0, 1]})"_json);
  CHECK(result.status == Status::budget_limit);
  CHECK(result.last.iterations == 3);
  CHECK(result.estimates == std::vector<double>{3, 2});
}

}  // namespace
}  // namespace consensim::testing
