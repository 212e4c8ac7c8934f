// What methods with a server share: who takes part in a round, with what weight, and how their sums
// reach the server and its model comes back.
//
// With everyone taking part, nodes train, sums go up a spanning tree a level in each exchange, and
// the model comes down. With a sample, the model goes out to those that are drawn, and in a second
// exchange they train and answer.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {

class Federation {
 public:
  static constexpr Knows knows{.tree = true, .masses = true};
  static Needs needs(const Settings& settings);
  static Theory theory(const Settings& settings, const InstanceFacts& facts);

  Federation(const Settings& settings, const Knowledge& knowledge);

  int exchanges(std::int64_t /*iteration*/) const { return 2 * tree_.height; }
  int working_exchange() const { return samples() ? 1 : 0; }
  std::optional<NodeId> holder() const { return samples() ? std::optional(server_) : std::nullopt; }
  bool due(const LinkAt& link) const;

 protected:
  // The keys of all such methods, and then the method's own.
  static std::vector<Parameter> parameters(std::vector<Parameter> own);

  // Whether the node trains in this call. It needs a model of the server's to start from, so that
  // one which has lost its state adds no model of zeros.
  bool trains(Sender& node, ScalarRef has_model) const;
  bool goes_up(const RoundNode& node) const { return goes_up(node.exchange()); }
  // Whether this is the server, and all of the round's sums have had their turn.
  bool aggregates(const Receiver& node) const {
    return node.id() == server_ && node.exchange() == working_exchange() + tree_.height - 1;
  }
  // Sends the server's model on. A node that has none sends no mass instead, which is ignored.
  void send_down(Sender& node, double has_model, const auto&... parts) const {
    const bool valid = has_model != 0 || node.id() == server_;
    if (node.out_degree() > 0) send(node, valid ? from_server : 0, parts...);
  }
  // Sends what has been gathered to the parent, if that is due, and starts afresh.
  void send_up(Sender& node, ScalarRef mass, auto... sums) const {
    if (node.out_degree() == 0) return;
    send(node, mass, sums...);
    (sums.set_zero(), ...);
    mass = 0;
  }
  // Takes the server's model or adds up the children's sums, whichever has come. `model` and `sums`
  // have a vector for each part of a message.
  template <int Parts>
  static void receive(Receiver& node, ScalarRef has_model, std::array<Vector, Parts> model,
                      ScalarRef mass, std::array<Vector, Parts> sums) {
    for (NodeId j = 0; j < node.degree(); ++j) {
      const double covered = node.fresh(j) ? node.message_scalar(j) : 0;
      if (covered == from_server) {
        for (int part = 0; part < Parts; ++part) model[part] = node.message(j, part);
        has_model = 1;
      } else if (covered > 0) {
        for (int part = 0; part < Parts; ++part) sums[part] += node.message(j, part);
        mass += covered;
      }
    }
  }

  // A node's mass over the mean mass.
  double share(const Node& node) const { return shares_[node.id()]; }

  Schedule step;
  std::int64_t steps;
  double server_step;

 private:
  // A message's scalar is the mass that its sums cover, or this if it holds the server's model. It
  // stands for the message's header, and takes no bits.
  static constexpr double from_server = -1;

  static void send(Sender& node, double mass, const auto&... parts) {
    const std::int64_t numbers = std::int64_t{sizeof...(parts)} * node.dimension();
    node.broadcast(Bits{numbers * node.real_bits()}, parts..., mass);
  }
  bool samples() const { return drawn_ < shares_.size(); }
  bool goes_up(int exchange) const { return samples() ? exchange == 1 : exchange < tree_.height; }
  bool is_drawn(NodeId node, std::int64_t iteration) const;

  Knowledge::Tree tree_;
  NodeId server_;
  std::vector<double> shares_;
  NodeId drawn_;  // how many in each round
  Stream draws_;
};

}  // namespace consensim
