// Where a route hands in each finished iteration: the Stopper says whether it counts, the Recorder
// keeps it, and the Stopper says whether it was the last.
#pragma once

#include <optional>
#include <vector>

#include <consensim/sim/measure/gauge.hpp>
#include <consensim/sim/measure/recorder.hpp>
#include <consensim/sim/measure/stopper.hpp>
#include <consensim/sim/measure/wrong_agreement.hpp>

namespace consensim {

class Monitor {
 public:
  // Records the start as iteration 0. An opening exchange may record that iteration again.
  Monitor(const Setup& setup, const Network& network, States start, const Reading& reading);

  bool ended() const { return stopper_.ended(); }
  std::int64_t iteration_limit() const { return stopper_.iteration_limit(); }
  Tally new_tally() const { return recorder_.new_tally(); }
  // Whether an iteration that ends at `time` could count. If it could not, the run has ended.
  bool in_time(Time time) { return stopper_.in_time(time); }

  // Both return whether the iteration counts. `period` is that of a Recurrence.
  bool record(std::int64_t iteration, Time time, const Tally& tally, States states,
              const Reading& reading, std::int64_t period = 0);
  // For an iteration that is all one node's. The estimates are left to keep_estimates, since
  // copying them would cost O(nodes).
  bool record_visit(std::int64_t iteration, Time time, const Tally& tally, NodeId node,
                    const Reading& reading) {
    if (!admit(iteration, time, tally, reading, 0, node)) return false;
    recorder_.add_node(node, tally.traffic, tally.work);
    return true;
  }
  void keep_estimates(States states) { recorder_.keep_estimates(states); }

  void stall(std::string reason) { stopper_.end(Status::stalled, std::move(reason)); }
  RunResult take_result();

 private:
  [[gnu::always_inline]] bool admit(std::int64_t iteration, Time time, const Tally& tally,
                                    const Reading& reading, std::int64_t period,
                                    std::optional<NodeId> only = {}) {
    if (interrupt_ != nullptr && interrupt_->load(std::memory_order_relaxed)) throw Interrupted{};
    if (!in_time(time) || (stopper_.has_budgets() && !in_budget(iteration, time, tally))) {
      return false;
    }
    recorder_.add_iteration(iteration, time, tally);
    if (defers_) keep(reading, only);
    // A repeat ends the run, which has converged if it is within the target.
    const std::int64_t test = every_ > 1 ? iteration / every_ : iteration;
    const bool tested = test * every_ == iteration || period > 0;
    if (tested) {
      recorder_.set_error(reading.meter->value(metric_, reading));
      if (recorder_.last().error <= target_) note_met(iteration);
      if (Progress* row = recorder_.trace(test)) add_metrics(*row, reading);
    }
    if (stopper_.watches(iteration)) recorder_.price_energy();
    stopper_.judge(recorder_.last(), reading, tested, period);
    if (stopper_.ended()) score_nodes(reading);
    return true;
  }
  // `only` is the one node that has changed since the last reading, if that is known.
  void keep(const Reading& reading, std::optional<NodeId> only);
  void note_met(std::int64_t iteration);
  void score_nodes(const Reading& reading);
  void add_metrics(Progress& row, const Reading& reading) const;
  bool in_budget(std::int64_t iteration, Time time, const Tally& tally);

  const std::atomic<bool>* interrupt_;
  Metric metric_;
  double target_;
  bool scores_nodes_;
  std::int64_t every_;
  const std::vector<Metric>& recorded_;
  // Whether some measures wait until they are due. A run learns that an iteration was its last only
  // when the next has been computed, so the last reading is kept for them.
  bool defers_;
  Reading kept_;
  std::vector<double> kept_mean_;
  Rows kept_models_;  // empty unless a metric scores them
  Recorder recorder_;
  Stopper stopper_;
  std::optional<WrongAgreement> wrong_agreement_;
  Scoring scoring_;
};

}  // namespace consensim
