// Round methods. In each exchange every node computes and may send, and then absorbs what came:
//
//   static constexpr RoundTraits traits{...};  // optional; see traits.hpp
//   void compute(Sender& node, State state) const;
//   void absorb(Receiver& node, State state) const;  // optional
//
// An iteration is one exchange, unless the traits say that it has several. A method in which a
// server hands out the model may also have
//
//   int working_exchange() const;          // the one that takes compute time, if not the first
//   std::optional<NodeId> holder() const;  // the node whose estimate counts as everyone's
//
// Delay, loss and synchronisation are the engine's business. A method only ever sees the last value
// that it has from each neighbour, which is 0 at first.
#pragma once

#include <consensim/sim/method/node.hpp>

namespace consensim {

namespace detail {
template <class Rule>
struct ComputeLoop;
}  // namespace detail

// One direction of a link in one exchange, as a method's schedule is asked about it.
struct LinkAt {
  std::int64_t iteration = 0;
  int exchange = 0;
  NodeId from = 0;
  NodeId to = 0;
};

class RoundNode : public Node {
 public:
  RoundNode(const detail::Call& call, const RoundTraits& traits) : Node(call), traits_(traits) {}

  // Within the iteration, from 0.
  int exchange() const { return call().exchange; }
  // Whether the graph, and the schedule if there is one, have a message for this link in this
  // exchange.
  bool due_to(NodeId neighbour) const {
    return stage().due_to == nullptr || stage().due_to[link(neighbour)] != 0;
  }
  bool due_from(NodeId neighbour) const {
    return stage().due_from == nullptr || stage().due_from[link(neighbour)] != 0;
  }
  // How many neighbours a broadcast goes to in this exchange.
  NodeId out_degree() const {
    if (stage().due_to == nullptr) return degree();
    NodeId count = 0;
    for (NodeId j = 0; j < degree(); ++j) count += stage().due_to[link(j)];
    return count;
  }

  // The value that this node last broadcast.
  ConstVector sent(int part = 0) const { return part_of(call(), own_rows(), id(), part); }
  double sent_scalar(int index = 0) const { return scalar_of(call(), own_rows(), id(), index); }

  // The weighted sum of the last values heard from the neighbours. This and
  // total_weight cover those that were due in the last exchange, or for shares those that came.
  ConstVector neighbour_sum(int part = 0) const { return part_of(call(), sums(), id(), part); }
  double neighbour_scalar_sum(int index = 0) const {
    return scalar_of(call(), sums(), id(), index);
  }

  // The weighted sum of (own value - neighbour's value), both as last sent: a row of the Laplacian.
  auto disagreement(int part = 0) const {
    return total_weight() * sent(part) - neighbour_sum(part);
  }

 protected:
  const RoundTraits& traits() const { return traits_; }

 private:
  const double* own_rows() const {
    if (traits_.messages == Messages::addressed) detail::misuse("addressed messages are not kept");
    return stage().sent;
  }
  const double* sums() const {
    if (traits_.one_by_one) detail::misuse("a method that reads one_by_one gets no sums");
    return stage().sums;
  }

  const RoundTraits& traits_;
};

// A node as it computes. One that sends nothing is silent. A message is the `parts` vectors of the
// traits and then its `scalars`, and may start with its own Bits.
class Sender : public RoundNode {
 public:
  using RoundNode::RoundNode;

  // To every neighbour that is due.
  [[gnu::always_inline]] void broadcast(const detail::MessagePart auto&... parts) {
    broadcast(full_size(), parts...);
  }
  [[gnu::always_inline]] void broadcast(Bits bits, const detail::MessagePart auto&... parts) {
    if (traits().messages == Messages::addressed) {
      detail::misuse("addressed messages use send or send_each");
    }
    if (payload_ >= 0) detail::misuse("a node sends once in an exchange");
    note_sending(bits);
    if (traits().messages != Messages::changes) return write(stage().sent, id(), parts...);
    write(stage().changes, id(), parts...);
    whole_row(stage().sent) += whole_row(stage().changes);
  }

  // An addressed message to one neighbour.
  [[gnu::always_inline]] void send(NodeId neighbour, const detail::MessagePart auto&... parts) {
    send(neighbour, full_size(), parts...);
  }
  [[gnu::always_inline]] void send(NodeId neighbour, Bits bits,
                                   const detail::MessagePart auto&... parts) {
    if (traits().messages != Messages::addressed) {
      detail::misuse("send and send_each need addressed messages");
    }
    std::int64_t& on_link = stage().link_payloads[link(neighbour)];
    if (on_link >= 0) detail::misuse("a node sends to a neighbour once in an exchange");
    if (!due_to(neighbour)) detail::misuse("the schedule has no message for this link now");
    note_sending(bits);
    on_link = payload_;
    write(stage().sent, link(neighbour), parts...);
  }

  // Sends message_for(j), a vector or a formula, to each neighbour j that is due.
  template <class MessageFor>
  [[gnu::always_inline]] void send_each(MessageFor message_for) {
    for (NodeId j = 0; j < degree(); ++j) {
      if (due_to(j)) send(j, message_for(j));
    }
  }

  // The node is silent in this exchange. In the working one, it takes no compute time either.
  void idle() {
    if (payload_ >= 0) detail::misuse("a node that has sent is not idle");
    payload_ = detail::idle;
  }

 private:
  template <class Rule>
  friend struct detail::ComputeLoop;

  [[gnu::always_inline]] void note_sending(Bits bits) {
    if (payload_ == detail::idle) detail::misuse("a node that is idle cannot send");
    payload_ = bits_sent(bits);
  }
  [[gnu::always_inline]] Vector whole_row(double* rows) const {
    const auto size = static_cast<int>(call().message.stride(call().blocks));
    return {call().row(rows, call().message, id()), size, size / block_size};
  }

  std::int64_t payload_ = detail::silent;
};

// A node as it absorbs.
class Receiver : public RoundNode {
 public:
  using RoundNode::RoundNode;

  // Whether this node sent in this exchange.
  bool has_sent() const { return stage().payloads[id()] >= 0; }

  // For methods that read one_by_one: the last value from a neighbour, and whether it has come
  // since this node last absorbed.
  ConstVector message(NodeId neighbour, int part = 0) const {
    return part_of(call(), stage().messages, row_from(neighbour), part);
  }
  double message_scalar(NodeId neighbour, int index = 0) const {
    return scalar_of(call(), stage().messages, row_from(neighbour), index);
  }
  bool fresh(NodeId neighbour) const { return stage().fresh[inbox(neighbour)] != 0; }

 private:
  std::size_t inbox(NodeId neighbour) const {
    if (!traits().one_by_one) detail::misuse("single messages need one_by_one in the traits");
    return link(neighbour);
  }
  std::size_t row_from(NodeId neighbour) const {
    if (!due_from(neighbour) && !fresh(neighbour)) {
      detail::misuse("the schedule has no message from this neighbour now");
    }
    return stage().heard[inbox(neighbour)];
  }
};

// Compiles a rule into a method.
template <class Rule>
Method round_method();

}  // namespace consensim

#include <consensim/sim/method/round_loops.hpp>
