// The two kinds of node that run on the event loop.
#include <fmt/core.h>

#include <consensim/sim/engine/event_loop.hpp>
#include <consensim/sim/events.hpp>
#include <consensim/sim/links/mailroom.hpp>

namespace consensim {
namespace {

// A round method under `async`: each update absorbs whatever has come, computes and sends.
class AsyncRounds final : public Reactor {
 public:
  AsyncRounds(const Setup& setup, detail::RoundBehaviour& behaviour, const Network& network)
      : topology_(setup.topology),
        nodes_(setup, behaviour),
        loop_(setup, network, nodes_.states(), nodes_.message_size()),
        mailroom_(topology_, nodes_, loop_.transport()),
        pauses_(topology_.nodes()) {
    const std::int64_t payload = bits_per_real * setup.problem.dimension() * nodes_.traits().parts;
    const Time delay = round_to_time(network.delay.median());
    std::vector<NodeId> unpaced;
    for (NodeId node = 0; node < topology_.nodes(); ++node) {
      if (!network.computes_in_no_time(node)) continue;
      pauses_[node] = pause(node, payload, delay);
      if (pauses_[node].after_silence == 0) unpaced.push_back(node);
    }
    // When nothing at all takes time, the nodes simply take turns.
    if (unpaced.empty() || unpaced.size() == topology_.nodes()) return;
    loop_.stall(
        fmt::format("the other nodes wait for time to pass, but node {} computes and sends in no "
                    "time, so it would update for ever at one instant; set its network.compute",
                    topology_.name(unpaced.front())));
  }

  RunResult run() { return loop_.run(*this); }

  void on_timer(NodeId node, std::int64_t update) override {
    if (update > 1) mailroom_.absorb(node, update - 1);
    nodes_.compute(node, node + 1, update);
    mailroom_.post(node, update, /*beacons=*/false, loop_.now(), loop_.tally());
    const Pause& wait = pauses_[node];
    loop_.set_timer(node, nodes_.outcomes()[node] >= 0 ? wait.after_sending : wait.after_silence);
  }

  void on_message(NodeId /*node*/, LinkId inbox, ParcelId parcel) override {
    mailroom_.take(inbox, parcel);
  }

 private:
  // A node that computes in no time would update for ever at one instant and hear nothing. It
  // pauses instead for the median trip over its slowest link.
  struct Pause {
    Time after_sending = 0;  // without the transmission, which a timer waits for anyway
    Time after_silence = 0;
  };

  Pause pause(NodeId node, std::int64_t payload, Time delay) {
    const Timing& timing = loop_.transport().timing();
    Time latency = 0;
    Time transmission = 0;
    for (LinkId link = topology_.first_link(node); link < topology_.first_link(node + 1); ++link) {
      latency = std::max(latency, timing.latency(link));
      transmission = std::max(transmission, timing.transmission(link, timing.size_of(payload)));
    }
    const Time flight = after(latency, delay);
    return {flight, after(flight, transmission)};
  }

  const Topology& topology_;
  RoundNodes nodes_;
  EventLoop loop_;
  Mailroom mailroom_;
  std::vector<Pause> pauses_;
};

class EventNodes final : public Reactor, public detail::Port {
 public:
  EventNodes(const Setup& setup, detail::EventBehaviour& behaviour, const Network& network)
      : topology_(setup.topology),
        behaviour_(behaviour),
        population_(setup, behaviour.state_vectors, behaviour.traits.link_vectors,
                    behaviour.traits.weights),
        buffers_(2, behaviour.traits.parts * padded(setup.problem.dimension())),
        loop_(setup, network, started(), buffers_.dimension()),
        calls_(topology_.nodes()),
        sends_(topology_.nodes()) {}

  RunResult run() { return loop_.run(*this); }

  void on_timer(NodeId node, std::int64_t /*update*/) override { behaviour_.on_timer(call(node)); }

  void on_message(NodeId node, LinkId inbox, ParcelId parcel) override {
    // A copy, since a reply may move the parcels.
    Parcels& parcels = loop_.transport().parcels();
    buffers_[incoming] = parcels.values()[parcel];
    parcels.release(parcel);
    behaviour_.on_message(call(node), inbox - topology_.first_link(node));
  }

  void send(NodeId node, NodeId neighbour, const double* payload, std::int64_t bits) override {
    const bool all = neighbour == detail::all_neighbours;
    const LinkId first = topology_.first_link(node) + (all ? 0 : neighbour);
    const LinkId last = all ? topology_.first_link(node + 1) : first + 1;
    Transport& transport = loop_.transport();
    const ParcelId parcel =
        transport.parcels().make({loop_.updates(node), ++sends_[node], bits}, payload);
    loop_.tally().add(node, {.broadcasts = 1});
    transport.send(node, first, last, parcel, loop_.now(), loop_.tally());
  }

  void set_timer(NodeId node, Time delay) override { loop_.set_timer(node, delay); }

 private:
  static constexpr std::size_t incoming = 0;
  static constexpr std::size_t outgoing = 1;

  States started() {
    detail::Stage& stage = population_.stage();
    stage.messages = buffers_.data(incoming);
    stage.payload = buffers_.data(outgoing);
    stage.port = this;
    behaviour_.start(stage);
    return population_.states();
  }

  detail::Call call(NodeId node) {
    const detail::Stage& stage = population_.stage();
    return {stage,
            node,
            loop_.updates(node),
            calls_[node]++,
            blocks_for(stage.dimension),
            behaviour_.traits.link_vectors};
  }

  const Topology& topology_;
  detail::EventBehaviour& behaviour_;
  Population population_;
  Rows buffers_;
  EventLoop loop_;
  std::vector<std::uint64_t> calls_;  // by node; these two name its random draws
  std::vector<std::uint64_t> sends_;
};

}  // namespace

RunResult run_async_rounds(const Setup& setup, detail::RoundBehaviour& behaviour,
                           const Network& network) {
  return AsyncRounds(setup, behaviour, network).run();
}

RunResult run_events(const Setup& setup, detail::EventBehaviour& behaviour,
                     const Network& network) {
  return EventNodes(setup, behaviour, network).run();
}

}  // namespace consensim
