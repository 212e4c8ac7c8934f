// The exchanges of a round method: in which order they come, who computes, and who sends to whom.
// All of it is known beforehand, and depends on no node's values.
#pragma once

#include <optional>
#include <vector>

#include <consensim/sim/method/rounds.hpp>
#include <consensim/sim/model/setup.hpp>
#include <consensim/topologies/iteration_graph.hpp>

namespace consensim {

using detail::Exchange;

class Timetable {
 public:
  // Lends `due_to` and `due_from` to `stage`, and the weights of a graph that is not plain.
  Timetable(const Setup& setup, const detail::RoundBehaviour& behaviour, detail::Stage& stage);

  Exchange first() const { return opening_of(traits_.opening ? 0 : 1, traits_.opening ? 0 : 1); }
  Exchange after(const Exchange& exchange) const {
    if (exchange.last()) return opening_of(exchange.iteration + 1, exchange.serial + 1);
    return {exchange.iteration, exchange.serial + 1, exchange.index + 1, exchange.count, working_};
  }

  // The nodes that compute together. With `turns` in the traits each colour has a turn, which the
  // clock treats as an exchange of its own. Otherwise all nodes share one.
  const std::vector<std::vector<NodeId>>& turns() const { return turns_; }
  NodeId turn_of(NodeId node) const { return colours_.empty() ? 0 : colours_[node]; }
  // Names the random draws of the compute times and the trips in a turn.
  std::uint64_t draw(const Exchange& exchange, NodeId turn) const {
    return exchange.serial * turns_.size() + turn;
  }

  // Marks the links that are due, to and from the nodes from `first` to before `last`. The marks
  // lie under each node's own links, since under `local` nodes are in different exchanges.
  void look_up(NodeId first, NodeId last, const Exchange& exchange) {
    if (varies_) mark_links(first, last, exchange);
  }
  bool all_always_due() const { return due_to_.empty(); }
  // As last looked up: whether a node is to hear on its link `inbox`, and on how many it is.
  bool due_from(LinkId inbox) const { return due_from_.empty() || due_from_[inbox] != 0; }
  NodeId expected(NodeId node) const;

 private:
  Exchange opening_of(std::int64_t iteration, std::int64_t serial) const {
    return {iteration, serial, 0, traits_.several_exchanges ? exchanges_in(iteration) : 1,
            working_};
  }
  int exchanges_in(std::int64_t iteration) const;
  void mark_links(NodeId first, NodeId last, const Exchange& exchange);
  void mark_graph(NodeId first, NodeId last, const IterationGraph& graph);

  const Topology& topology_;
  const RoundTraits& traits_;
  const detail::RoundBehaviour& behaviour_;
  Mixing mixing_;
  int working_ = behaviour_.working_exchange();
  bool varies_;
  std::optional<IterationGraphs> graphs_;  // unless the graph is plain
  std::vector<double> weights_;            // by link, where it is not
  std::vector<NodeId> colours_;
  std::vector<std::vector<NodeId>> turns_;
  // By link; empty when every link is always due.
  std::vector<std::uint8_t> due_to_;
  std::vector<std::uint8_t> due_from_;
};

}  // namespace consensim
