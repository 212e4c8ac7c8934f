// Runs a token method. Only one thing happens at a time, so the fast route simply adds durations.
#include <array>

#include <fmt/format.h>

#include <consensim/sim/engine/event_world.hpp>
#include <consensim/sim/engine/routes.hpp>
#include <consensim/sim/measure/monitor.hpp>
#include <consensim/sim/method/token.hpp>
#include <consensim/sim/nodes/population.hpp>
#include <consensim/sim/nodes/walk.hpp>

namespace consensim {
namespace {

class TokenRun {
 public:
  TokenRun(const Setup& setup, detail::TokenBehaviour& behaviour, const Network& network)
      : topology_(setup.topology),
        behaviour_(behaviour),
        population_(setup, network.work.any() || network.energy || setup.options.record.node_work),
        token_(1, setup.size_of(setup.method.layout.message)),
        payload_(setup.full_bits()),
        undo_(setup.options.record.estimates ? setup.problem.dimension() : 0),
        walk_(setup.experiment.settings["walk"], topology_, setup.noise("walk")),
        processors_(setup, network),
        timing_(setup, network),
        start_work_(start()),
        gauge_(setup, population_.states()),
        monitor_(setup, network, population_.states(), gauge_.read()),
        tally_(monitor_.new_tally()),
        next_change_(network.crashes.any() ? 0 : never) {
    if (needs_events(network, setup.options)) {
      world_.emplace(setup, network, [this](std::int64_t) -> Tally& { return tally_; });
    }
    for (Hop& hop : ahead_) hop = walk_.next();
    charge_start();
  }

  RunResult run() {
    for (std::int64_t iteration = 1; !monitor_.ended(); ++iteration) {
      if (!world_ && place_of(iteration) == 0) draw_delays(iteration);
      const Hop hop = next_hop(iteration);
      const Work work = visit(hop.node, iteration);
      if (!started_.empty()) now_ = std::max(now_, started_[hop.node]);
      const bool arrives =
          world_ ? pass_by_events(hop, iteration, work) : pass_directly(hop, iteration, work);
      if (monitor_.ended() || !record(hop.node, iteration)) {
        std::ranges::copy(undo_, estimate_of(hop.node));
      } else if (!arrives) {
        monitor_.stall(lost_token(hop));
      }
    }
    monitor_.keep_estimates(population_.states());
    RunResult result = monitor_.take_result();
    if (world_) result.timeline = world_->timeline.take();
    return result;
  }

 private:
  static constexpr std::size_t steps_ahead = 16;

  Work start() {
    population_.stage().payload = token_.data();
    return behaviour_.start(population_.stage(), 0, topology_.nodes());
  }

  // All nodes start at once, and a token that comes sooner waits.
  void charge_start() {
    const WorkOfAll work = population_.work(start_work_);
    tally_.add_work(work);
    if (!processors_.priced() || work.total == Work{}) return;
    for (NodeId node = 0; node < topology_.nodes(); ++node) {
      const Work& own = work.by_node[node];
      started_.push_back(world_ ? world_->work(node, 0, own, 0) : processors_.price(node, own));
    }
  }

  static std::size_t place_of(std::int64_t iteration) {
    return static_cast<std::size_t>(iteration - 1) % steps_ahead;
  }

  // The route does not depend on the values, so it is drawn a few steps ahead, and on a large graph
  // the memory of each visit is fetched while the earlier ones run.
  Hop next_hop(std::int64_t iteration) {
    const Hop future = walk_.next();
    if (topology_.nodes() > 4096) {
      population_.prefetch(future.node);
      gauge_.prefetch(future.node);
    }
    return std::exchange(ahead_[place_of(iteration)], future);
  }

  // Of all the hops that are known, since they are quicker side by side.
  void draw_delays(std::int64_t iteration) {
    std::array<LinkId, steps_ahead> links;
    std::ranges::transform(ahead_, links.begin(), &Hop::link);
    delays_ = timing_.delays_along(iteration, links);
  }

  double* estimate_of(NodeId node) {
    return population_.stage().state + node * population_.states().stride;
  }

  Work visit(NodeId node, std::int64_t iteration) {
    if (!undo_.empty()) std::copy_n(estimate_of(node), undo_.size(), undo_.begin());
    gauge_.before_change(node);
    const Work work = behaviour_.visit(population_.stage(), node, iteration);
    gauge_.after_change(node);
    tally_.add_work(node, work);
    return work;
  }

  // Only the first iteration, which holds the start, has more than one node's work.
  [[gnu::noinline]] bool record_first() {
    const Tally first = std::exchange(tally_, {.usages = Usages(tally_.usages.nodes())});
    return monitor_.record(1, now_, first, population_.states(), gauge_.read());
  }

  [[gnu::flatten]] bool record(NodeId node, std::int64_t iteration) {
    if (iteration == 1) return record_first();
    const bool counts = monitor_.record_visit(iteration, now_, tally_, node, gauge_.read());
    tally_.clear();
    return counts;
  }

  bool pass_directly(const Hop& hop, std::int64_t iteration, const Work& work) {
    now_ = after(now_, processors_.compute(hop.node, iteration));
    if (processors_.priced()) now_ = after(now_, processors_.price(hop.node, work));
    if (hop.link == Hop::stays) return true;
    const std::int64_t bits = timing_.size_of(payload_);
    now_ = after(after(now_, timing_.transmission(hop.link, bits)), timing_.latency(hop.link));
    now_ = after(now_, delays_[place_of(iteration)]);
    tally_.add(hop.node, {.broadcasts = 1, .messages = 1, .bits = bits});
    tally_.usages.add(topology_.receiver(hop.link), {.received = bits});
    tally_.fates.delivered = 1;
    return true;
  }

  // Returns whether the token got to its next holder.
  [[gnu::noinline]] bool pass_by_events(const Hop& hop, std::int64_t iteration, const Work& work) {
    const Time computed = world_->compute(hop.node, iteration, iteration, now_);
    now_ = world_->work(hop.node, iteration, work, computed);
    if (const auto loss = world_->crashes.token_loss(hop.node, now_)) {
      monitor_.stall(*loss);  // and the visit does not count
      return false;
    }
    const bool arrives = hop.link == Hop::stays || send_on(hop, iteration);
    if (now_ >= next_change_) follow_crashes(iteration);
    return arrives;
  }

  // Restarts the nodes that are back without their state, and measures those that are up.
  void follow_crashes(std::int64_t iteration) {
    Crashes& crashes = world_->crashes;
    started_.resize(topology_.nodes());
    for (NodeId node = 0; node < topology_.nodes(); ++node) {
      if (!crashes.restarts(node, now_)) continue;
      population_.clear(node);
      const Work work = behaviour_.start(population_.stage(), node, node + 1);
      tally_.add_work(node, work);
      started_[node] = world_->work(node, iteration, work, now_);
    }
    gauge_.watch(crashes.all_working(now_));
    next_change_ = crashes.next_change(now_);
  }

  bool send_on(const Hop& hop, std::int64_t iteration) {
    Transport& transport = world_->transport;
    const ParcelLabel label{iteration, iteration, static_cast<std::uint64_t>(iteration), payload_};
    // The medium may have gone on with the last trip during the visit.
    while (transport.has_event(now_)) transport.carry_on(world_->scheduler.pop());
    tally_.add(hop.node, {.broadcasts = 1});
    transport.send(hop.node, LinkSet::only(hop.link), transport.parcels().make(label), now_,
                   tally_);
    while (transport.has_event()) {
      const Event event = world_->scheduler.pop();
      now_ = event.time;
      if (event.kind == Event::Kind::arrival) {
        transport.on_arrival(event, tally_);
        transport.parcels().release(event.parcel);
        return true;
      }
      transport.carry_on(event);
    }
    return false;
  }

  std::string lost_token(const Hop& hop) const {
    return world_->transport.blockage().value_or(
        fmt::format("node {} waits for the token, which was lost on its way from node {}; {}",
                    topology_.name(topology_.receiver(hop.link)), topology_.name(hop.node),
                    timing_.network().resends() ? "one of them is down and never returns"
                                                : "set network.retransmit to send it again"));
  }

  const Topology& topology_;
  detail::TokenBehaviour& behaviour_;
  Population population_;
  Rows token_;
  std::int64_t payload_;  // bits
  // The holder's estimate before its visit, which may turn out not to count. Empty unless estimates
  // are recorded.
  std::vector<double> undo_;
  Walk walk_;
  std::array<Hop, steps_ahead> ahead_;
  std::span<const Time> delays_;  // of those hops, on the fast route
  Processors processors_;
  Timing timing_;
  std::optional<EventWorld> world_;
  Work start_work_;
  std::vector<Time> started_;  // by node: when its `start` ends; empty if that takes no time
  RunningGauge gauge_;
  Monitor monitor_;
  Tally tally_;
  Time now_ = 0;
  Time next_change_;  // among the nodes that are up
};

}  // namespace

RunResult run_token(const Setup& setup, detail::TokenBehaviour& behaviour, const Network& network) {
  return TokenRun(setup, behaviour, network).run();
}

}  // namespace consensim
