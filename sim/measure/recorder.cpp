#include <consensim/sim/measure/recorder.hpp>

namespace consensim {
namespace {

void keep_every_other(std::vector<Progress>& rows) {
  for (std::size_t i = 0; 2 * i < rows.size(); ++i) rows[i] = rows[2 * i];
  rows.resize((rows.size() + 1) / 2);
}

}  // namespace

Recorder::Recorder(const Setup& setup, const Network& network)
    : recording_(setup.options.record),
      topology_(setup.topology),
      nodes_(setup.topology.nodes()),
      dimension_(setup.problem.dimension()),
      origin_(setup.problem.origin()) {
  if (recording_.nodes) result_.nodes.resize(nodes_);
  if (recording_.node_work) result_.node_work.resize(nodes_);
  if (network.energy) ledger_.emplace(setup, network);
}

Progress Recorder::next(std::int64_t iteration, Time time, const Tally& tally, bool wanted) {
  Progress next = result_.last;
  advance(next, iteration, time, tally);
  if (ledger_ && wanted) ledger_->price(next, tally.usages);
  return next;
}

Tally Recorder::new_tally() const {
  return {.nodes = std::vector<Traffic>(recording_.by_node() ? nodes_ : 0),
          .node_work = std::vector<Work>(recording_.node_work ? nodes_ : 0),
          .usages = Usages(ledger_ ? nodes_ : 0)};
}

void Recorder::add_nodes(const Tally& tally) {
  common_ += tally.common;
  for (NodeId node = 0; tally.uneven && node < result_.nodes.size(); ++node) {
    result_.nodes[node] += tally.nodes[node];
  }
  for (NodeId node = 0; node < tally.node_work.size(); ++node) {
    result_.node_work[node] += tally.node_work[node];
  }
  for (NodeId node = 0; lists_more() && node < tally.nodes.size(); ++node) {
    list_broadcasts(node, tally.nodes[node].broadcasts + tally.common.broadcasts);
  }
}

void Recorder::keep_estimates(States states) {
  if (!recording_.estimates) return;
  result_.estimates.resize(std::size_t{nodes_} * dimension_);
  for (NodeId node = 0; node < nodes_; ++node) {
    double* estimate = &result_.estimates[std::size_t{node} * dimension_];
    std::copy_n(states[node], dimension_, estimate);
    for (std::size_t j = 0; j < origin_.size(); ++j) estimate[j] += origin_[j];
  }
}

void Recorder::list_broadcasts(NodeId node, std::int64_t count) {
  for (; count > 0 && lists_more(); --count) {
    result_.transmissions.push_back({result_.last.iterations, node});
  }
}

// Rows are a power of two apart, which doubles whenever they would be too many. An eighth of them
// may go to tests 1, 2, 4 and so on, without which a logarithmic axis would lose the start.
Progress* Recorder::add_row(std::int64_t test) {
  if (result_.last.iterations == 0)
    result_.trace.clear();  // an opening exchange replaces the start
  if (std::ssize(result_.trace) + std::ssize(early_) == recording_.points) {
    if (std::ssize(early_) < recording_.points / 8) early_.push_back(result_.trace[1]);
    keep_every_other(result_.trace);
    trace_step_ *= 2;
    if (test % trace_step_ != 0) return nullptr;
  }
  price_energy();
  return &result_.trace.emplace_back(result_.last);
}

Progress& Recorder::last_row() {
  return result_.trace.back().iterations == result_.last.iterations ? result_.trace.back()
                                                                    : *add_row(0);
}

RunResult Recorder::take_result() {
  for (NodeId node = 0; node < result_.nodes.size(); ++node) {
    result_.nodes[node] += common_.of(1, topology_.degree(node));
    if (!ledger_) continue;
    result_.node_energy.push_back(ledger_->energy(node));
    // A token's visit counts as all its holder's, but the next holder may have acknowledged it.
    result_.nodes[node].bits = ledger_->usage(node).sent;
  }
  result_.last.metrics = result_.trace.back().metrics;
  result_.trace.insert(result_.trace.begin() + 1, early_.begin(), early_.end());
  return std::move(result_);
}

}  // namespace consensim
