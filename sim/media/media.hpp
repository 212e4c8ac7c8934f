// A medium is declared once, in a file of its own, and named here. CONTRIBUTING.md says how.
#pragma once

#include <vector>

#include <consensim/sim/links/medium.hpp>

namespace consensim {

struct MediumType {
  // Its parameters are keys of `network`, optional or with a default. Media that do not list one
  // refuse any other value.
  Declaration declaration;
  MediumModel (*read)(const Settings& network, Notes& notes) = nullptr;
};

MediumType links_medium();
MediumType uplink_medium();
MediumType radio_medium();
MediumType shared_medium();
MediumType csma_medium();
MediumType tdma_medium();

// The first is the default.
inline std::vector<MediumType> built_in_media() {
  return {links_medium(),  uplink_medium(), radio_medium(),
          shared_medium(), csma_medium(),   tdma_medium()};
}

}  // namespace consensim
