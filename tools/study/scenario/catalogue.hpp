// Everything that a scenario can name and that a plug-in can add to.
#pragma once

#include <string>
#include <vector>

#include <consensim/algorithms/methods.hpp>
#include <consensim/core/numbers/law.hpp>
#include <consensim/core/problems/custom_cost.hpp>
#include <consensim/core/problems/loss.hpp>

namespace consensim {

struct Catalogue {
  std::vector<Method> methods;
  std::vector<DelayLaw> laws;
  std::vector<CustomLoss> losses;
  std::vector<CustomCompressor> compressors;
  std::vector<CustomCost> costs;
  // What plug-ins have added, each as its kind and name. Everything else is built in.
  std::vector<std::string> added;
  // Changes whenever code that was added to the built-in catalogue does, so that runs kept from
  // before are not reused.
  std::string fingerprint;
};

inline Catalogue built_in_catalogue() { return {.methods = built_in_methods()}; }

}  // namespace consensim
