// Runs a token method. Only one thing happens at a time, so the fast route simply adds durations.
#include <array>

#include <fmt/core.h>

#include <consensim/sim/engine/walk.hpp>
#include <consensim/sim/links/transport.hpp>
#include <consensim/sim/nodes/population.hpp>
#include <consensim/sim/token.hpp>

namespace consensim {
namespace {

class TokenRun {
 public:
  TokenRun(const Setup& setup, detail::TokenBehaviour& behaviour, const Network& network)
      : topology_(setup.topology),
        behaviour_(behaviour),
        population_(setup, behaviour.state_vectors, 0, Weights::unit),
        token_(behaviour.token_vectors, setup.problem.dimension()),
        payload_(bits_per_real * behaviour.token_vectors * setup.problem.dimension()),
        walk_(setup.experiment.settings["walk"], topology_, setup.noise("walk")),
        timing_(setup, network),
        gauge_(setup, started()),
        meter_(setup, population_.states(), gauge_.read()) {
    if (needs_events(network, setup.options)) transport_.emplace(setup, network, 0);
    for (Hop& hop : ahead_) hop = walk_.next();
  }

  RunResult run() {
    for (std::int64_t visit = 1; !meter_.ended(); ++visit) {
      const Hop hop = next_hop(visit);
      tally_.clear();
      // The clock goes first, so that a visit which would end too late changes nothing.
      const bool arrives = transport_ ? pass_by_events(hop, visit) : pass_directly(hop, visit);
      if (!meter_.in_time(now_)) break;
      gauge_.before_change(hop.node);
      behaviour_.visit(population_.stage(), hop.node, visit);
      gauge_.after_change(hop.node);
      meter_.record_visit(visit, now_, tally_, hop.node, gauge_.read());
      if (!arrives) meter_.end(Status::stalled, lost_token(hop));
    }
    meter_.keep_estimates(population_.states());
    RunResult result = meter_.take_result();
    if (transport_) result.timeline = transport_->take_timeline();
    return result;
  }

 private:
  States started() {
    population_.stage().payload = token_.data();
    behaviour_.start(population_.stage());
    return population_.states();
  }

  // The route does not depend on the values, so it is drawn a few steps ahead, and on a large graph
  // the memory of each visit is fetched while the earlier ones run.
  Hop next_hop(std::int64_t visit) {
    const Hop future = walk_.next();
    if (topology_.nodes() > 4096) {
      const States states = population_.states();
      const std::size_t size = std::min<std::size_t>(states.stride, 64);
      for (std::size_t i = 0; i < size; i += 8) __builtin_prefetch(states[future.node] + i);
      population_.stage().costs->prefetch(future.node);
      gauge_.prefetch(future.node);
    }
    return std::exchange(ahead_[static_cast<std::size_t>(visit - 1) % ahead_.size()], future);
  }

  bool pass_directly(const Hop& hop, std::int64_t visit) {
    now_ = after(now_, timing_.compute(hop.node, visit));
    if (hop.link == Hop::stays) return true;
    const std::int64_t bits = timing_.size_of(payload_);
    now_ = after(after(now_, timing_.transmission(hop.link, bits)), timing_.latency(hop.link));
    now_ = after(now_, timing_.delay(timing_.delay_stream(visit).bits(hop.link)));
    tally_.traffic = {.broadcasts = 1, .messages = 1, .bits = bits};
    tally_.fates.delivered = 1;
    return true;
  }

  // Returns whether the token got to its next holder.
  bool pass_by_events(const Hop& hop, std::int64_t visit) {
    Parcels& parcels = transport_->parcels();
    Scheduler& scheduler = transport_->scheduler();
    transport_->compute(hop.node, visit, now_, timing_.compute(hop.node, visit));
    while (!scheduler.empty()) {
      const Event event = scheduler.pop();
      now_ = event.time;
      if (event.kind == Event::Kind::retry) {
        transport_->on_retry(event, tally_);
      } else if (event.kind == Event::Kind::arrival) {
        transport_->on_arrival(event, tally_);
        parcels.release(event.parcel);
        return true;
      } else if (hop.link == Hop::stays) {
        return true;
      } else {
        tally_.traffic.broadcasts = 1;
        const ParcelId parcel = parcels.make({visit, static_cast<std::uint64_t>(visit), payload_});
        transport_->send(hop.node, hop.link, hop.link + 1, parcel, now_, tally_);
      }
    }
    return false;
  }

  std::string lost_token(const Hop& hop) const {
    return transport_->blockage().value_or(
        fmt::format("node {} waits for the token, which was lost on its way from node {}; set "
                    "network.retransmit to send it again",
                    topology_.name(topology_.receiver(hop.link)), topology_.name(hop.node)));
  }

  const Topology& topology_;
  detail::TokenBehaviour& behaviour_;
  Population population_;
  Rows token_;
  std::int64_t payload_;  // bits
  Walk walk_;
  std::array<Hop, 8> ahead_;
  Timing timing_;
  std::optional<Transport> transport_;
  RunningGauge gauge_;
  Meter meter_;
  Tally tally_;
  Time now_ = 0;
};

}  // namespace

RunResult run_token(const Setup& setup, detail::TokenBehaviour& behaviour, const Network& network) {
  return TokenRun(setup, behaviour, network).run();
}

}  // namespace consensim
