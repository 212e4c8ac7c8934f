// A round method under `async`: each update absorbs whatever has come, computes and sends.
#include <fmt/format.h>

#include <consensim/sim/engine/event_loop.hpp>
#include <consensim/sim/engine/routes.hpp>
#include <consensim/sim/links/mailroom.hpp>

namespace consensim {
namespace {

class AsyncRounds final : public Reactor {
 public:
  AsyncRounds(const Setup& setup, detail::RoundBehaviour& behaviour, const Network& network)
      : topology_(setup.topology),
        nodes_(setup, behaviour, /*work_by_node=*/true),
        loop_(setup, network, *this, nodes_.states()),
        mailroom_(topology_, nodes_, loop_.world().transport),
        paces_(topology_.nodes()) {
    const std::int64_t payload = setup.full_bits();
    const Time delay = round_to_time(network.delay.median());
    for (NodeId node = 0; node < topology_.nodes(); ++node) {
      if (network.computes_in_no_time(node)) paces_[node] = pace_of(node, payload, delay);
      time_passes_ |= !paces_[node].instant;
    }
    // Without prices it is plain from the start which nodes take no time.
    const auto instant = std::ranges::find(paces_, true, &Pace::instant);
    if (time_passes_ && instant != paces_.end() && !network.work.any()) {
      stall_at(static_cast<NodeId>(instant - paces_.begin()));
    }
  }

  RunResult run() { return loop_.run(nodes_.start_work()); }

  void on_timer(NodeId node, std::int64_t update) override {
    Pace& pace = paces_[node];
    const Time absorbing =
        std::exchange(pace.has_computed, true)
            ? loop_.charge(node, mailroom_.absorb(node, node + 1, {update - 1, update - 1}))
            : 0;
    const Time computing = loop_.charge(node, mailroom_.compute(node, node + 1, {update, update}));
    const bool took_time = absorbing > 0 || computing > 0;
    pace.free_updates = took_time ? 0 : pace.free_updates + 1;
    time_passes_ |= took_time;
    if (pace.instant && time_passes_ && pace.free_updates > most_at_an_instant) stall_at(node);
  }

  bool on_message(NodeId /*node*/, LinkId inbox, ParcelId parcel) override {
    mailroom_.inboxes().take(inbox, parcel);
    return false;
  }

  void on_done(NodeId node) override {
    const std::int64_t update = loop_.updates(node);
    mailroom_.post(node, {update, update}, /*beacons=*/false, loop_.now(), loop_.tally());
    const Pace& pace = paces_[node];
    const Time pause = nodes_.outbox().sent(node) ? pace.after_sending : pace.after_silence;
    loop_.set_timer(node, pace.free_updates > 0 ? pause : 0);
  }

  Work restart(NodeId node) override {
    paces_[node].has_computed = false;
    return mailroom_.restart(node);
  }

 private:
  static constexpr std::int64_t most_at_an_instant = 1000;

  // A node whose updates take no time would make them for ever at one instant and hear nothing. It
  // pauses instead for the median trip over its slowest link.
  struct Pace {
    Time after_sending = 0;  // without the transmission, which a timer waits for anyway
    Time after_silence = 0;
    bool instant = false;  // even that trip takes no time
    bool has_computed = false;
    std::int64_t free_updates = 0;  // in a row, whose work had no price
  };

  Pace pace_of(NodeId node, std::int64_t payload, Time delay) {
    const Transport& transport = loop_.world().transport;
    const Timing& timing = transport.timing();
    Time latency = 0;
    Time transmission = 0;
    for (LinkId link = topology_.first_link(node); link < topology_.first_link(node + 1); ++link) {
      if (!topology_.usable(link)) continue;
      latency = std::max(latency, timing.latency(link));
      transmission =
          std::max(transmission, transport.time_alone(node, link, timing.size_of(payload)));
    }
    const Time flight = after(latency, delay);
    return {flight, after(flight, transmission), flight == 0 && transmission == 0};
  }

  void stall_at(NodeId node) {
    loop_.stall(
        fmt::format("the other nodes wait for time to pass, but node {} computes and sends in no "
                    "time, so it would update for ever at one instant; set its network.compute",
                    topology_.name(node)));
  }

  const Topology& topology_;
  RoundNodes nodes_;
  EventLoop loop_;
  Mailroom mailroom_;
  std::vector<Pace> paces_;
  bool time_passes_ = false;  // for some node; when it does for none, they simply take turns
};

}  // namespace

RunResult run_async_rounds(const Setup& setup, detail::RoundBehaviour& behaviour,
                           const Network& network) {
  return AsyncRounds(setup, behaviour, network).run();
}

}  // namespace consensim
