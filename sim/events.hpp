// Event methods. There are no rounds: a node acts when a timer fires or a message arrives.
//
//   static constexpr EventTraits traits{...};  // optional
//   void on_timer(EventNode& node, State state) const;
//   void on_message(EventNode& node, State state, const Message& message) const;
//
// Every node has a timer set at time 0. A timer is an update: it takes the node's compute time, and
// an iteration is as many updates as there are nodes. Handling a message takes no time, but waits
// while the node computes. `sync` does not apply.
#pragma once

#include <consensim/sim/node.hpp>

namespace consensim {

struct EventTraits {
  Weights weights = Weights::unit;
  int parts = 1;         // vectors in a message
  int link_vectors = 0;  // vectors of state for each neighbour
};

class Message {
 public:
  Message(const detail::Call& call, NodeId neighbour, int parts)
      : call_(call), neighbour_(neighbour), parts_(parts) {}

  // The sender's number among the receiver's neighbours.
  NodeId from() const { return neighbour_; }
  ConstVector value(int part = 0) const {
    if (part >= parts_) detail::misuse("a message has only the `parts` of the traits");
    return call_.vector(call_.stage.messages, part);
  }

 private:
  const detail::Call& call_;
  NodeId neighbour_;
  int parts_;
};

class EventNode : public Node {
 public:
  EventNode(const detail::Call& call, int parts) : Node(call), parts_(parts) {}

  void send(NodeId neighbour, const Expression auto&... parts) {
    send(neighbour, full_size(), parts...);
  }
  void send(NodeId neighbour, Bits bits, const Expression auto&... parts) {
    link(neighbour);  // checks the number
    post(neighbour, bits, parts...);
  }
  void broadcast(const Expression auto&... parts) { broadcast(full_size(), parts...); }
  void broadcast(Bits bits, const Expression auto&... parts) {
    post(detail::all_neighbours, bits, parts...);
  }

  // Asks for one more update, to begin `delay` nanoseconds after everything that the node has sent
  // so far has left it.
  void set_timer(Time delay) {
    if (delay < 0) detail::misuse("a timer cannot be set in the past");
    stage().port->set_timer(id(), delay);
  }

 private:
  Bits full_size() const { return {bits_per_real * dimension() * parts_}; }
  void post(NodeId neighbour, Bits bits, const Expression auto&... parts) {
    write(stage().payload, 0, parts_, parts...);
    stage().port->send(id(), neighbour, stage().payload, detail::checked(bits));
  }

  int parts_;
};

namespace detail {

class EventBehaviour : public Behaviour {
 public:
  EventBehaviour(const EventTraits& its_traits, int its_vectors)
      : traits(its_traits), state_vectors(its_vectors) {}

  virtual void start(const Stage& stage) = 0;
  virtual void on_timer(const Call& call) = 0;
  virtual void on_message(const Call& call, NodeId neighbour) = 0;

  const EventTraits traits;
  const int state_vectors;
};

template <class Rule>
class CompiledEvents final : public EventBehaviour {
 public:
  explicit CompiledEvents(const Settings& settings)
      : EventBehaviour(traits_of<Rule, EventTraits>(), vectors_in<State>), rule_(settings) {}

  void start(const Stage& stage) override {
    start_nodes<Rule, Node>(rule_, stage, traits.link_vectors);
  }
  void on_timer(const Call& call) override { on_timer_(rule_, call); }
  void on_message(const Call& call, NodeId neighbour) override {
    on_message_(rule_, call, neighbour);
  }

 private:
  using State = typename Rule::State;
  static constexpr int parts = traits_of<Rule, EventTraits>().parts;

  CONSENSIM_INLINE static void run_timer(const Rule& rule, const Call& call) {
    EventNode node(call, parts);
    CONSENSIM_INLINE_CALL rule.on_timer(node, bundle<State>(call, call.stage.state, call.node));
  }
  CONSENSIM_INLINE static void run_message(const Rule& rule, const Call& call, NodeId neighbour) {
    EventNode node(call, parts);
    CONSENSIM_INLINE_CALL rule.on_message(node, bundle<State>(call, call.stage.state, call.node),
                                          Message(call, neighbour, parts));
  }

  Rule rule_;
  decltype(&run_timer) on_timer_ = widest<&run_timer, InstructionSet::avx2>();
  decltype(&run_message) on_message_ = widest<&run_message, InstructionSet::avx2>();
};

}  // namespace detail

// Compiles a rule into a method.
template <class Rule>
Method event_method() {
  return detail::describe_method<Rule, detail::CompiledEvents<Rule>>(Shape::events);
}

}  // namespace consensim
