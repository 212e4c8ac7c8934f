// The scenario's section `network`, declared, read and checked.
#pragma once

#include <consensim/sim/media/media.hpp>
#include <consensim/sim/model/network.hpp>

namespace consensim {

Type network_type(std::span<const DelayLaw> custom = {},
                  const std::vector<MediumType>& media = built_in_media());

// Reads settings resolved against network_type, and refuses combinations that could not end.
Network read_network(const Settings& settings, Notes& notes, std::span<const DelayLaw> custom = {},
                     const std::vector<MediumType>& media = built_in_media());

// For a graph whose links have losses of their own, which count only after this. Refuses what could
// then not end.
void add_link_losses(Network& network, double worst);

// Refuses a network that names nodes or links which the graph lacks.
void check_fit(const Network& network, const Topology& topology);

// The keys of `network` that say what fails: loss, retransmit, outages and crashes.
std::vector<Parameter> failure_parameters(std::span<const DelayLaw> custom);

// The network's `sync` must have been read.
void read_failures(const Settings& settings, Network& network, Notes& notes,
                   std::span<const DelayLaw> custom);

void check_failures_fit(const Network& network, const Topology& topology);

Parameter energy_parameter();

// Nothing where energy has no price. `network` is the whole section.
std::optional<EnergyPrices> read_energy(const Settings& network, const MediumModel& medium,
                                        Notes& notes);

}  // namespace consensim
