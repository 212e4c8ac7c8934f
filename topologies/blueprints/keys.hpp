// The keys that both generated graphs and files have.
#pragma once

#include <consensim/core/settings/parameter.hpp>

namespace consensim {

// For every topology that is given whole, and so may not be connected.
inline Parameter component_parameter() {
  return parameter("component", types::choice({"largest"}),
                   "Keep only the largest component of a graph that is not connected.")
      .optional();
}

// For every topology whose links may go one way.
inline Parameter directed_parameter() {
  return parameter("directed", types::flag(),
                   "Links go one way. Every node must still be able to reach every other.")
      .or_else(false);
}

}  // namespace consensim
