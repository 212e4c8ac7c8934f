// From a scenario's `problem` to its instances.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <consensim/core/numbers/random.hpp>
#include <consensim/core/problems/custom_cost.hpp>
#include <consensim/core/problems/loss.hpp>
#include <consensim/core/problems/problem.hpp>
#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

// A problem whose settings are checked and whose files are read.
struct ProblemPlan {
  int dimension = 0;
  bool random = false;  // whether trials differ
  double bytes = 0;     // estimated memory of an instance and the solvers of one run
  // Draws the instance of a trial from children of its stream. Safe to call from many threads.
  std::function<std::shared_ptr<const Problem>(Stream trial)> make;
  // What sampled gradients add to `bytes`.
  std::function<double(const Sampling&)> sampling_bytes;
  // Where a column shares the rows out: its value at each node.
  std::vector<std::string> split_values;
};

// A custom loss or cost replaces any other of its name.
Type problem_type(std::span<const CustomLoss> losses = {}, std::span<const CustomCost> costs = {});

// `settings` are resolved against problem_type(); the plan keeps no reference to them.
ProblemPlan plan_problem(const Settings& settings, NodeId nodes, Notes& notes,
                         std::span<const CustomLoss> losses = {},
                         std::span<const CustomCost> costs = {});

}  // namespace consensim
