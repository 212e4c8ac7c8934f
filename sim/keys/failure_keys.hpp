// The keys of `network` that say what fails: loss, retransmit, outages and crashes.
#pragma once

#include <consensim/sim/model/network.hpp>

namespace consensim {

std::vector<Parameter> failure_parameters(std::span<const DelayLaw> custom);

// The network's `sync` must have been read.
void read_failures(const Settings& settings, Network& network, Notes& notes,
                   std::span<const DelayLaw> custom);

void check_failures_fit(const Network& network, const Topology& topology);

}  // namespace consensim
