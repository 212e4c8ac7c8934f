// Event methods. There are no rounds: a node acts when a timer fires or a message arrives.
//
//   static constexpr EventTraits traits{...};  // optional; see traits.hpp
//   void on_timer(EventNode& node, State state) const;
//   void on_message(EventNode& node, State state, const Message& message) const;
//
// Every node has a timer set at time 0. A timer is an update: it takes the node's compute time, and
// an iteration is as many updates as there are nodes. Either call takes the price of its work, and
// what it sends leaves afterwards. A node does one thing at a time. `sync` does not apply.
#pragma once

#include <consensim/sim/method/node.hpp>

namespace consensim {

class Message {
 public:
  Message(const detail::Call& call, NodeId neighbour) : call_(call), neighbour_(neighbour) {}

  // The sender's number among the receiver's neighbours.
  NodeId from() const { return neighbour_; }
  ConstVector value(int part = 0) const { return part_of(call_, call_.stage.messages, 0, part); }
  double scalar(int index = 0) const { return scalar_of(call_, call_.stage.messages, 0, index); }

 private:
  const detail::Call& call_;
  NodeId neighbour_;
};

// A message is the `parts` vectors of the traits and then its `scalars`, and may start with its own
// Bits.
class EventNode : public Node {
 public:
  using Node::Node;

  void send(NodeId neighbour, const detail::MessagePart auto&... parts) {
    send(neighbour, full_size(), parts...);
  }
  void send(NodeId neighbour, Bits bits, const detail::MessagePart auto&... parts) {
    link(neighbour);  // checks the number
    post(neighbour, bits, parts...);
  }
  void broadcast(const detail::MessagePart auto&... parts) { broadcast(full_size(), parts...); }
  void broadcast(Bits bits, const detail::MessagePart auto&... parts) {
    post(detail::all_neighbours, bits, parts...);
  }

  // Asks for one more update, to begin `delay` nanoseconds after this call has ended and everything
  // that the node has sent so far has left it.
  void set_timer(Time delay) {
    if (delay < 0) detail::misuse("a timer cannot be set in the past");
    stage().port->set_timer(id(), delay);
  }

 private:
  void post(NodeId neighbour, Bits bits, const detail::MessagePart auto&... parts) {
    write(stage().payload, 0, parts...);
    stage().port->send(id(), neighbour, stage().payload, bits_sent(bits));
  }
};

namespace detail {

class EventBehaviour : public Behaviour {
 public:
  virtual Work start(const Stage& stage, NodeId first, NodeId last) = 0;
  virtual Work on_timer(const Call& call) = 0;
  virtual Work on_message(const Call& call, NodeId neighbour) = 0;
};

template <class Rule>
class CompiledEvents final : public EventBehaviour {
 public:
  CompiledEvents(const Settings& settings, const Knowledge& knowledge)
      : rule_(construct<Rule>(settings, knowledge)) {}

  Work start(const Stage& stage, NodeId first, NodeId last) override {
    return start_nodes(rule_, stage, first, last, layout_of<Rule, EventTraits>());
  }
  Work on_timer(const Call& call) override { return on_timer_(rule_, call); }
  Work on_message(const Call& call, NodeId neighbour) override {
    return on_message_(rule_, call, neighbour);
  }

 private:
  using State = typename Rule::State;

  CONSENSIM_INLINE static Work run_timer(const Rule& rule, const Call& call) {
    EventNode node(call);
    CONSENSIM_INLINE_CALL rule.on_timer(node, bundle<State>(call, call.stage.state, call.node));
    return node.work();
  }
  CONSENSIM_INLINE static Work run_message(const Rule& rule, const Call& call, NodeId neighbour) {
    EventNode node(call);
    CONSENSIM_INLINE_CALL rule.on_message(node, bundle<State>(call, call.stage.state, call.node),
                                          Message(call, neighbour));
    return node.work();
  }

  Rule rule_;
  decltype(&run_timer) on_timer_ = widest<&run_timer, InstructionSet::avx2>();
  decltype(&run_message) on_message_ = widest<&run_message, InstructionSet::avx2>();
};

}  // namespace detail

// Compiles a rule into a method.
template <class Rule>
Method event_method() {
  return detail::describe_method<Rule, detail::CompiledEvents<Rule>>(
      Shape::events, detail::layout_of<Rule, EventTraits>());
}

}  // namespace consensim
