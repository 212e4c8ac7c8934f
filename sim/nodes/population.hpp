// The memory of all nodes in one run.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include <consensim/sim/measure/gauge.hpp>
#include <consensim/sim/nodes/gather.hpp>
#include <consensim/sim/rounds.hpp>

namespace consensim {

// What every shape of method has.
class Population {
 public:
  Population(const Setup& setup, int state_vectors, int link_vectors, Weights weights);
  Population(const Population&) = delete;
  Population& operator=(const Population&) = delete;

  detail::Stage& stage() { return stage_; }
  States states() const { return {state_.data(), state_.stride()}; }

 private:
  std::unique_ptr<Costs> costs_;
  std::vector<double> weights_;
  std::vector<double> total_weights_;
  Rows state_;
  Rows link_state_;
  Rows scratch_;
  detail::Stage stage_;
};

// Where the last value from each neighbour is.
struct Heard {
  const double* messages = nullptr;
  const std::uint32_t* rows = nullptr;  // by the receiver's own link to that neighbour
  const std::uint8_t* fresh = nullptr;  // the same
};

// The nodes of a round method. Every route through the engine calls the same arithmetic in the same
// order for each node, so iterates agree to the bit.
class RoundNodes {
 public:
  RoundNodes(const Setup& setup, detail::RoundBehaviour& behaviour);

  const RoundTraits& traits() const { return behaviour_.traits; }
  States states() const { return population_.states(); }
  // How much of a node's state is needed to judge an iteration.
  int watched() const {
    return traits().lattice ? static_cast<int>(states().stride) : padded(dimension_);
  }
  int message_size() const { return static_cast<int>(sent_.stride()); }

  std::int64_t first_iteration() const { return traits().opening ? 0 : 1; }
  // The nodes that compute in each exchange of an iteration.
  const std::vector<std::vector<NodeId>>& turns() const { return turns_; }
  NodeId turn_of(NodeId node) const { return colours_.empty() ? 0 : colours_[node]; }
  std::uint64_t exchange(std::int64_t iteration, NodeId turn) const {
    return iteration * turns_.size() + turn;
  }

  // Each of these is for the nodes from `first` up to `last`. `listen` takes in what has been heard
  // and must come before `absorb`, and before `compute` for a method with turns.
  void listen(NodeId first, NodeId last, const Heard& heard);
  void compute(NodeId first, NodeId last, std::int64_t iteration) {
    behaviour_.compute(population_.stage(), first, last, iteration);
  }
  void absorb(NodeId first, NodeId last, std::int64_t iteration) {
    behaviour_.absorb(population_.stage(), first, last, iteration);
  }

  // By node: the payload bits of its last exchange, `silent` or `idle`.
  std::span<const std::int64_t> outcomes() const { return outcomes_; }
  // The last value sent, by node, or by link for addressed messages.
  const Rows& sent() const { return sent_; }
  // What goes on the wire, indexed the same way.
  const Rows& outgoing() const { return traits().messages == Messages::changes ? changes_ : sent_; }

 private:
  detail::RoundBehaviour& behaviour_;
  int dimension_;
  Population population_;
  Rows sent_;
  Rows changes_;
  Rows sums_;
  std::vector<std::int64_t> outcomes_;
  std::vector<NodeId> colours_;
  std::vector<std::vector<NodeId>> turns_;
  Gather gather_;
};

}  // namespace consensim
