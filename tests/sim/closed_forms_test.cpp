// The clock against probability theory.
#include <doctest/doctest.h>

#include "sim/probes.hpp"
#include "support/samples.hpp"

namespace consensim::testing {
namespace {

Value exponential_delay() { return R"({"delay": {"type": "exponential", "mean": "2ms"}})"_json; }
Value ring_of_ten() { return R"({"type": "ring", "nodes": 10})"_json; }

double harmonic(int count, double power = 1) {
  double total = 0;
  for (int j = 1; j <= count; ++j) total += std::pow(j, -power);
  return total;
}

TEST_CASE("a barrier round has mean m H(2E) and variance m^2 sum 1/j^2") {
  Trial trial = trial_on(ring_of_ten(), 20'000);
  for (const Engine engine : {Engine::automatic, Engine::events}) {
    trial.options.engine = engine;
    const Sample rounds = iteration_times(run_beat(trial, exponential_delay()));
    CHECK(mean_score(rounds, 2 * harmonic(20)) < score_limit);
    // The variance of this sample has a relative standard error of 1.5%.
    CHECK(variance_of(rounds) == doctest::Approx(4 * harmonic(20, 2)).epsilon(0.06).scale(0));
  }
}

TEST_CASE("a barrier round with s messages has mean m H(s), and silence is free") {
  const Trial trial = trial_on(ring_of_ten(), 10'000);
  const RunResult three = trial.run(beat(), R"({"senders": 3})"_json, exponential_delay());
  CHECK(three.last.traffic.messages == 60'000);
  CHECK(mean_score(iteration_times(three), 2 * harmonic(6)) < score_limit);
  CHECK(trial.run(beat(), R"({"senders": 0})"_json, exponential_delay()).last.time == 0);
}

TEST_CASE("under any delay law F, a barrier round has the law F^(2E)") {
  const Trial trial = trial_on(ring_of_ten(), 5000);
  const auto check = [&](const Value& delay, const std::function<double(double)>& law) {
    const Sample rounds = iteration_times(run_beat(trial, Value::Object{{"delay", delay}}));
    CHECK(fit_score(rounds, [&](double t) { return std::pow(law(t), 20); }) < fit_limit);
  };
  check(R"({"type": "uniform", "min": "1ms", "max": "3ms"})"_json,
        [](double t) { return (t - 1) / 2; });
  check(R"({"type": "pareto", "min": "1ms", "shape": 1.5})"_json,
        [](double t) { return 1 - std::pow(t, -1.5); });
  check(R"({"type": "gamma", "mean": "2ms", "shape": 2})"_json,
        [](double t) { return 1 - (1 + t) * std::exp(-t); });
}

TEST_CASE("a token takes m per message, and staying put is free") {
  const Trial trial = trial_on(R"({"type": "star", "nodes": 5})"_json, 50'000);
  const RunResult result = trial.run(counter(), Value::Object{}, exponential_delay());
  Sample trips = iteration_times(result);
  std::erase(trips, 0.0);
  CHECK(std::ssize(trips) == result.last.traffic.messages);
  CHECK(mean_score(trips, 2) < score_limit);
  // The walk is uniform over nodes. The hub always moves, and a leaf one time in four.
  CHECK(static_cast<double>(trips.size()) / 50'000 ==
        doctest::Approx(0.2 + 0.8 / 4).epsilon(0.03).scale(0));
  CHECK(trial.run(counter(), R"({"walk": "uniform"})"_json, exponential_delay())
            .last.traffic.messages == 50'000);
}

TEST_CASE("local equals barrier on a complete graph with constant delays") {
  const Trial trial = trial_on(R"({"type": "complete", "nodes": 6})"_json, 20);
  const RunResult local = run_beat(trial, R"({"delay": "3ms", "sync": "local"})"_json);
  CHECK(local.last.time == 60 * ms);
  CHECK(local == run_beat(trial, R"({"delay": "3ms"})"_json));
}

TEST_CASE("loss q with retransmit r takes 1/(1-q) tries and r q/(1-q) extra time") {
  const Trial trial = trial_on(ring_of_ten(), 20'000);
  const RunResult result = trial.run(
      counter(), Value::Object{}, R"({"latency": "1ms", "loss": 0.3, "retransmit": "5ms"})"_json);
  Sample tries;
  for (std::size_t k = 1; k < result.trace.size(); ++k) {
    tries.push_back(static_cast<double>(result.trace[k].traffic.messages -
                                        result.trace[k - 1].traffic.messages));
  }
  CHECK(mean_score(tries, 1 / 0.7) < score_limit);
  CHECK(mean_score(iteration_times(result), 1 + 5 * 0.3 / 0.7) < score_limit);
  CHECK(result.last.traffic.broadcasts == 20'000);
}

// What became of each try on one link.
Sample on_link(const RunResult& result, NodeId from, NodeId to,
               const std::function<double(const Span&)>& measure) {
  Sample sample;
  for (const Span& span : result.timeline) {
    if (span.kind != Span::Kind::compute && span.node == from && span.receiver == to)
      sample.push_back(measure(span));
  }
  return sample;
}

TEST_CASE("bursty loss has the chain's mean and burst length") {
  Trial trial = trial_on(R"({"type": "line", "nodes": 2})"_json, 40'000);
  trial.options.record.events = 100'000;
  const RunResult result = run_beat(
      trial,
      R"({"loss": {"type": "gilbert_elliott", "good_to_bad": 0.05, "bad_to_good": 0.2}})"_json);
  Sample bursts;
  Sample gaps;
  double length = 0;
  double previous = 0;
  for (const double lost :
       on_link(result, 0, 1, [](const Span& span) { return span.kind == Span::Kind::lost; })) {
    if (lost != previous) (previous == 1 ? bursts : gaps).push_back(std::exchange(length, 0));
    previous = lost;
    ++length;
  }
  CHECK(mean_score(bursts, 5) < score_limit);
  CHECK(mean_score(gaps, 20) < score_limit);
}

TEST_CASE("delays on neighbouring links, rounds, trials and repetitions are uncorrelated") {
  const auto delays = [](std::uint64_t trial_number, std::uint64_t repetition, NodeId from,
                         NodeId to) {
    Trial trial = trial_on(R"({"type": "ring", "nodes": 3})"_json, 5000);
    trial.options.trial = trial_stream(1, trial_number);
    trial.options.repetition = repetition;
    trial.options.record.events = 100'000;
    return on_link(run_beat(trial, exponential_delay()), from, to,
                   [](const Span& span) { return span.end - span.start; });
  };
  const Sample base = delays(0, 0, 0, 1);
  REQUIRE(base.size() == 5000);
  CHECK(correlation_score(base, delays(0, 0, 0, 2)) < score_limit);
  CHECK(correlation_score(base, delays(0, 0, 1, 0)) < score_limit);
  CHECK(correlation_score(base, delays(1, 0, 0, 1)) < score_limit);
  CHECK(correlation_score(base, delays(0, 1, 0, 1)) < score_limit);
  CHECK(correlation_score({base.begin() + 1, base.end()}, {base.begin(), base.end() - 1}) <
        score_limit);
}

}  // namespace
}  // namespace consensim::testing
