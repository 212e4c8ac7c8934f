// The memory of all nodes in one run, whatever the shape of their method.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include <consensim/sim/method/stage.hpp>
#include <consensim/sim/model/setup.hpp>
#include <consensim/sim/model/tally.hpp>
#include <consensim/sim/nodes/states.hpp>

namespace consensim {

// The temporary vectors of a call. They never move, and the next call uses them again.
class detail::Temporaries {
 public:
  explicit Temporaries(int dimension) : ready_(ready_temporaries, dimension) {}

  double* ready() { return ready_.data(); }
  double* further(int index);

 private:
  Rows ready_;
  std::deque<Rows> further_;
};

class OptimizedCosts;

class Population {
 public:
  // Without `work_by_node`, calls for many nodes give only their total work.
  Population(const Setup& setup, bool work_by_node);
  Population(const Population&) = delete;
  Population& operator=(const Population&) = delete;

  detail::Stage& stage() { return stage_; }
  States states() const { return {state_.data(), state_.stride()}; }
  // Joins the total that a call for all nodes returned with each node's share.
  WorkOfAll work(const Work& total) const { return {total, work_}; }
  // A hint that the node is about to be called.
  void prefetch(NodeId node) const;
  // Sets all that the node keeps to 0.
  void clear(NodeId node);

 private:
  void weigh_links(const Setup& setup);

  const Topology& topology_;
  std::unique_ptr<Costs> costs_;
  OptimizedCosts* optimized_ = nullptr;  // the same, if they have an optimiser
  std::vector<double> weights_;
  std::vector<double> total_weights_;
  Rows state_;
  Rows link_state_;
  detail::Temporaries temporaries_;
  std::vector<Work> work_;
  detail::Stage stage_;
};

}  // namespace consensim
