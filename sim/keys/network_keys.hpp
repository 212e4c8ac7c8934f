// The scenario's section `network`, declared, read and checked.
#pragma once

#include <consensim/sim/media/media.hpp>

namespace consensim {

Type network_type(std::span<const DelayLaw> custom = {},
                  const std::vector<MediumType>& media = built_in_media());

// Reads settings resolved against network_type, and refuses combinations that could not end.
Network read_network(const Settings& settings, Notes& notes, std::span<const DelayLaw> custom = {},
                     const std::vector<MediumType>& media = built_in_media());

// Refuses a network that names nodes or links which the graph lacks.
void check_fit(const Network& network, const Topology& topology);

}  // namespace consensim
