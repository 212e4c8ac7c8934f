// Finds out what a method asks of its cost, by running it briefly on a stand-in. No declaration
// says so: it can depend on the parameters, and plug-ins are older than the question.
#pragma once

#include <consensim/sim/simulate.hpp>

namespace consensim {

struct Calls {
  bool gradient = false;
  bool solve = false;
  bool complete = false;          // whether it ran long enough to tell what it does not call
  std::int64_t message_bits = 0;  // on average
};

// Settings that are still open take the values from which tuning would start on a plain problem.
Value provisional_settings(const Experiment& experiment);

Calls dry_run(const Experiment& experiment, const Network& network);

// Refuses a method whose first messages the medium cannot carry. Also throws what the method
// throws, so it must suit the graph and the network.
void check_messages(const Experiment& experiment, const Network& network);

}  // namespace consensim
