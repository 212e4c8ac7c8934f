// Round methods. In each iteration every node computes and may send, and then absorbs what came:
//
//   static constexpr RoundTraits traits{...};  // optional
//   void compute(Sender& node, State state) const;
//   void absorb(Receiver& node, State state) const;  // optional
//
// Delay, loss and synchronisation are the engine's business. A method only ever sees the last value
// that it has from each neighbour, which is 0 at first.
#pragma once

#include <consensim/sim/node.hpp>

namespace consensim {

namespace detail {
template <class Rule>
struct ComputeLoop;
}  // namespace detail

enum class Messages {
  values,    // one broadcast, which replaces the last
  changes,   // one broadcast, which both ends add to the last value
  addressed  // another message for each neighbour
};

struct RoundTraits {
  Weights weights = Weights::unit;
  Messages messages = Messages::values;
  int parts = 1;         // vectors in a message
  int link_vectors = 0;  // vectors of state for each neighbour
  // It reads messages one by one. Otherwise it reads their weighted sum, which is faster.
  bool one_by_one = false;
  bool opening = false;  // there is an iteration 0
  // The graph is coloured and the colours take turns to compute, each with an exchange of its own.
  // Nodes absorb after the last.
  bool turns = false;
  // The State takes values on a lattice and decides all later ones, so that a repeat ends the run
  // as `settled` or `cycling`.
  bool lattice = false;
  bool asynchronous = false;  // it may run under `async`
};

class RoundNode : public Node {
 public:
  RoundNode(const detail::Call& call, const RoundTraits& traits) : Node(call), traits_(traits) {}

  // The value that this node last broadcast.
  ConstVector sent(int part = 0) const {
    if (traits_.messages == Messages::addressed) detail::misuse("addressed messages are not kept");
    return part_of(stage().sent, id(), part);
  }

  // The weighted sum of the last values heard from the neighbours.
  ConstVector neighbour_sum(int part = 0) const {
    if (traits_.one_by_one) detail::misuse("a method that reads one_by_one gets no sums");
    return part_of(stage().sums, id(), part);
  }

  // The weighted sum of (own value - neighbour's value), both as last sent: a row of the Laplacian.
  auto disagreement(int part = 0) const {
    return total_weight() * sent(part) - neighbour_sum(part);
  }

 protected:
  const RoundTraits& traits() const { return traits_; }
  ConstVector part_of(const double* rows, std::size_t row, int part) const {
    if (part >= traits_.parts) detail::misuse("a message has only the `parts` of the traits");
    return call().vector(rows, row * traits_.parts + part);
  }

 private:
  const RoundTraits& traits_;
};

// A node as it computes. One that sends nothing is silent.
class Sender : public RoundNode {
 public:
  using RoundNode::RoundNode;

  [[gnu::always_inline]] void broadcast(const Expression auto&... parts) {
    broadcast(full_size(), parts...);
  }
  [[gnu::always_inline]] void broadcast(Bits bits, const Expression auto&... parts) {
    if (traits().messages == Messages::addressed) {
      detail::misuse("addressed messages use send_each");
    }
    if (outcome_ >= 0) detail::misuse("a node sends once in an iteration");
    outcome_ = detail::checked(bits);
    if (traits().messages == Messages::values) {
      return write(stage().sent, id(), traits().parts, parts...);
    }
    write(stage().changes, id(), traits().parts, parts...);
    for (int part = 0; part < traits().parts; ++part) {
      call().vector(stage().sent, std::size_t{id()} * traits().parts + part) +=
          part_of(stage().changes, id(), part);
    }
  }

  // Sends message_for(j), a vector or a formula, to each neighbour j.
  template <class MessageFor>
  [[gnu::always_inline]] void send_each(MessageFor message_for) {
    if (traits().messages != Messages::addressed) {
      detail::misuse("send_each needs addressed messages");
    }
    for (NodeId j = 0; j < degree(); ++j) {
      write(stage().sent, link(j), traits().parts, message_for(j));
    }
    outcome_ = full_size().count;
  }

  // The node sits this iteration out, so it is silent and takes no compute time.
  void idle() {
    if (outcome_ >= 0) detail::misuse("a node that has sent is not idle");
    outcome_ = detail::idle;
  }

 private:
  template <class Rule>
  friend struct detail::ComputeLoop;

  Bits full_size() const { return {bits_per_real * dimension() * traits().parts}; }

  std::int64_t outcome_ = detail::silent;
};

// A node as it absorbs.
class Receiver : public RoundNode {
 public:
  using RoundNode::RoundNode;

  // Whether this node sent in this iteration.
  bool has_sent() const { return stage().outcomes[id()] >= 0; }

  // For methods that read one_by_one: the last value from a neighbour, and whether it has come
  // since this node last absorbed.
  ConstVector message(NodeId neighbour, int part = 0) const {
    return part_of(stage().messages, stage().heard[inbox(neighbour)], part);
  }
  bool fresh(NodeId neighbour) const { return stage().fresh[inbox(neighbour)] != 0; }

 private:
  std::size_t inbox(NodeId neighbour) const {
    if (!traits().one_by_one) detail::misuse("single messages need one_by_one in the traits");
    return link(neighbour);
  }
};

// Compiles a rule into a method.
template <class Rule>
Method round_method();

}  // namespace consensim

#include <consensim/sim/detail/round_loops.hpp>
