// A medium from outside the tree, with all that a real one may do: it decides late, has a key,
// passes two queues, loses messages itself and acknowledges them.
#include <deque>

#include <doctest/doctest.h>

#include "algorithms/named.hpp"

namespace consensim::testing {
namespace {

constexpr Time bus_slot = 1'000'000;

// All messages queue for one bus, and then for their receiver's door. Each takes a slot in both.
class Bus final : public Medium {
 public:
  Bus(const MediumContext& context, std::int64_t lose_every)
      : Medium(context), lose_every_(lose_every), doors_(topology.nodes()) {}

  void take(const Try& each, LinkSet links, std::span<Departure> /*departures*/) override {
    links.for_each([&](LinkId link) {
      Try& attempt = queue_.emplace_back(each);
      attempt.link = link;
      attempt.start = std::max(each.handed_over, free_);
      attempt.left = free_ = attempt.start + bus_slot;
      outcomes->wake(attempt.left, 0, 0);
    });
  }

  void on_event(const Event& event) override {
    if (event.subject == 1) return;  // a timer that nobody waits for
    const Try attempt = queue_.front();
    queue_.pop_front();
    outcomes->sent(attempt);
    outcomes->wake(event.time + 1000 * bus_slot, 1, 0);
    if (++carried_ % lose_every_ == 0) {
      return outcomes->decide(attempt, Failures::Verdict::lost, event.time);
    }
    Time& door = doors_[topology.receiver(attempt.link)];
    door = std::max(door, event.time) + bus_slot;
    outcomes->decide(attempt, Failures::Verdict::arrives, door);
    outcomes->count(attempt, topology.receiver(attempt.link), {.bits = 1});
  }

 private:
  std::int64_t lose_every_;
  std::int64_t carried_ = 0;
  std::deque<Try> queue_;
  std::vector<Time> doors_;
  Time free_ = 0;
};

MediumModel read_bus(const Settings& network, Notes& /*notes*/) {
  const bool loses = network.has("lose_every");
  return {.loses_messages = loses,
          .make = maker_of<Bus>(loses ? network["lose_every"].integer() : unlimited)};
}

RunResult run_on_bus(const Trial& trial, const Value& entry, const Value& json) {
  const Parameter key = parameter("lose_every", types::integer(2), "Of the tries.").optional();
  const std::vector<MediumType> media{{{"bus", "one wire for all", {key}}, read_bus}};
  Notes notes;
  return run_on(trial, entry,
                read_network(Settings(resolve(json, network_type({}, media))), notes, {}, media));
}

TEST_CASE("a medium in one file carries round, token and event methods") {
  Trial trial(R"({"type": "ring", "nodes": 4})"_json,
              R"({"type": "average", "data": {"type": "synthetic", "dimension": 1}})"_json);
  trial.options.stop.error = 1e-3;
  const Value admm = R"({"type": "admm", "penalty": 1})"_json;
  const Value walk = R"({"type": "walk_admm", "penalty": 4})"_json;

  const Progress rounds = run_on_bus(trial, admm, "{}"_json).last;
  CHECK(rounds.time == rounds.iterations * (8 + 1) * bus_slot);
  CHECK(rounds.traffic.bits == rounds.iterations * 8 * (64 + 1));
  const Progress visits = run_on_bus(trial, walk, "{}"_json).last;
  CHECK(visits.time == visits.traffic.messages * 2 * bus_slot);

  for (const Value& entry : {admm, walk, R"({"type": "ad_psgd", "step_size": 0.005})"_json}) {
    const RunResult result =
        run_on_bus(trial, entry, R"({"lose_every": 5, "retransmit": "1ms", "sync": "local"})"_json);
    CHECK(result.status == Status::converged);
    CHECK(result.fates.lost == doctest::Approx(result.last.traffic.messages / 5.0).epsilon(0.1));
  }
}

}  // namespace
}  // namespace consensim::testing
