// The nodes of an event method, on the event loop.
#include <consensim/sim/engine/event_loop.hpp>
#include <consensim/sim/engine/routes.hpp>
#include <consensim/sim/method/events.hpp>
#include <consensim/sim/nodes/population.hpp>

namespace consensim {
namespace {

class EventNodes final : public Reactor, public detail::Port {
 public:
  EventNodes(const Setup& setup, detail::EventBehaviour& behaviour, const Network& network)
      : topology_(setup.topology),
        layout_(setup.method.layout),
        behaviour_(behaviour),
        population_(setup, /*work_by_node=*/true),
        buffers_(2, setup.size_of(layout_.message)),
        start_work_(start()),
        loop_(setup, network, *this, population_.states()),
        callers_(topology_.nodes()) {}

  RunResult run() { return loop_.run(population_.work(start_work_)); }

  void on_timer(NodeId node, std::int64_t /*update*/) override {
    loop_.charge(node, behaviour_.on_timer(call(node)));
  }

  bool on_message(NodeId node, LinkId inbox, ParcelId parcel) override {
    // A copy, since a reply may move the parcels.
    buffers_[incoming] = parcels().values()[parcel];
    parcels().release(parcel);
    loop_.charge(node, behaviour_.on_message(call(node), inbox - topology_.first_link(node)));
    return true;
  }

  void on_done(NodeId node) override {
    for (const Request& request : callers_[node].requests) {
      if (request.links.first == request.links.last) {
        loop_.set_timer(node, request.delay);
        continue;
      }
      loop_.tally().add(node, {.broadcasts = 1});
      loop_.world().transport.send(node, request.links, request.parcel, loop_.now(), loop_.tally());
    }
    callers_[node].requests.clear();
  }

  Work restart(NodeId node) override {
    for (const Request& request : callers_[node].requests) {
      if (request.links.first != request.links.last) parcels().release(request.parcel);
    }
    callers_[node].requests.clear();
    population_.clear(node);
    return behaviour_.start(population_.stage(), node, node + 1);
  }

  void send(NodeId node, NodeId neighbour, const double* payload, std::int64_t bits) override {
    const LinkId first = topology_.first_link(node);
    const LinkSet links = neighbour == detail::all_neighbours
                              ? LinkSet{first, topology_.first_link(node + 1)}
                              : LinkSet::only(first + neighbour);
    Caller& caller = callers_[node];
    const ParcelLabel label{
        .iteration = loop_.updates(node), .draw = ++caller.sends, .payload = bits};
    caller.requests.push_back({.links = links, .parcel = parcels().make(label, payload)});
  }

  void set_timer(NodeId node, Time delay) override {
    callers_[node].requests.push_back({.delay = delay});
  }

 private:
  static constexpr std::size_t incoming = 0;
  static constexpr std::size_t outgoing = 1;

  // A parcel to send once the call has ended, or without links a timer to set.
  struct Request {
    LinkSet links;
    ParcelId parcel = 0;
    Time delay = 0;
  };

  struct Caller {
    std::uint64_t calls = 0;  // these two name its random draws
    std::uint64_t sends = 0;
    std::vector<Request> requests;
  };

  Parcels& parcels() { return loop_.world().transport.parcels(); }

  Work start() {
    detail::Stage& stage = population_.stage();
    stage.messages = buffers_.data(incoming);
    stage.payload = buffers_.data(outgoing);
    stage.port = this;
    return behaviour_.start(stage, 0, topology_.nodes());
  }

  detail::Call call(NodeId node) {
    const detail::Stage& stage = population_.stage();
    return {.stage = stage,
            .node = node,
            .iteration = loop_.updates(node),
            .serial = callers_[node].calls++,
            .blocks = blocks_for(stage.dimension),
            .link = layout_.link,
            .message = layout_.message};
  }

  const Topology& topology_;
  const detail::Layout& layout_;
  detail::EventBehaviour& behaviour_;
  Population population_;
  Rows buffers_;
  Work start_work_;
  EventLoop loop_;
  std::vector<Caller> callers_;
};

}  // namespace

RunResult run_events(const Setup& setup, detail::EventBehaviour& behaviour,
                     const Network& network) {
  return EventNodes(setup, behaviour, network).run();
}

}  // namespace consensim
