// Measured values for an empirical law: a column of numbers, or the output of ping.
#pragma once

#include <vector>

#include <consensim/core/numbers/distribution.hpp>

namespace consensim {

// Reads the file at law["path"], whose numbers are in law["unit"]. Returns at least one value, in
// nanoseconds for durations and bits a second for rates.
std::vector<double> read_samples(const Settings& law, Quantity quantity, Notes& notes);

}  // namespace consensim
