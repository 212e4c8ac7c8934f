// The one header of a plug-in: a shared library that adds methods, costs, delay laws and
// compressors.
//
//   void consensim_plugin(consensim::Registry& registry) {
//     registry.add(consensim::round_method<MyMethod>());
//   }
//
// sim/method/node.hpp describes methods, core/problems/loss.hpp and custom_cost.hpp costs, and
// core/numbers/law.hpp delay laws. Nothing in a `detail` folder or namespace is promised to stay.
#pragma once

#include <utility>
#include <vector>

#include <consensim/algorithms/parts/compressor.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/algorithms/parts/sending.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/numbers/law.hpp>
#include <consensim/core/numbers/math.hpp>
#include <consensim/core/problems/custom_cost.hpp>
#include <consensim/core/problems/loss.hpp>
#include <consensim/sim/method/events.hpp>
#include <consensim/sim/method/rounds.hpp>
#include <consensim/sim/method/token.hpp>
#include <consensim/version.hpp>

namespace consensim {

// What a plug-in or a program adds to the names that a scenario can use.
class Registry {
 public:
  void add(Method method) { methods_.push_back(std::move(method)); }
  void add(CustomLoss loss) { losses_.push_back(std::move(loss)); }
  void add(CustomCost cost) { costs_.push_back(std::move(cost)); }
  void add(DelayLaw law) { laws_.push_back(std::move(law)); }
  void add(CustomCompressor compressor) { compressors_.push_back(std::move(compressor)); }

  const std::vector<Method>& methods() const { return methods_; }
  const std::vector<CustomLoss>& losses() const { return losses_; }
  const std::vector<CustomCost>& costs() const { return costs_; }
  const std::vector<DelayLaw>& laws() const { return laws_; }
  const std::vector<CustomCompressor>& compressors() const { return compressors_; }

 private:
  std::vector<Method> methods_;
  std::vector<CustomLoss> losses_;
  std::vector<CustomCost> costs_;
  std::vector<DelayLaw> laws_;
  std::vector<CustomCompressor> compressors_;
};

}  // namespace consensim

// A plug-in defines this function, outside any namespace. It is called once, after loading.
extern "C" [[gnu::visibility("default")]] void consensim_plugin(consensim::Registry& registry);
