#include <consensim/sim/measure/monitor.hpp>

namespace consensim {

Monitor::Monitor(const Setup& setup, States start, const Reading& reading)
    : interrupt_(setup.options.interrupt), recorder_(setup), stopper_(setup) {
  record(0, 0, Tally{}, start, reading);
}

bool Monitor::record(std::int64_t iteration, Time time, const Tally& tally, States states,
                     const Reading& reading, std::int64_t period) {
  if (!admit(iteration, time, tally, reading, period)) return false;
  recorder_.add_nodes(tally);
  recorder_.keep_estimates(states);
  return true;
}

bool Monitor::in_budget(std::int64_t iteration, Time time, const Tally& tally) {
  Progress next = recorder_.last();
  advance(next, iteration, time, tally);
  return stopper_.in_budget(next, recorder_.last());
}

RunResult Monitor::take_result() {
  RunResult result = recorder_.take_result();
  result.status = stopper_.status();
  result.reason = stopper_.reason();
  return result;
}

}  // namespace consensim
