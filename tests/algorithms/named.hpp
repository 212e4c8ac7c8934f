// The built-in methods by their names.
#pragma once

#include <algorithm>
#include <stdexcept>

#include <consensim/algorithms/methods.hpp>

#include "support/trial.hpp"

namespace consensim::testing {

inline const Method& method_named(const std::string& name) {
  static const std::vector<Method> all = built_in_methods();
  const auto found =
      std::ranges::find(all, name, [](const Method& method) { return method.declaration.name; });
  if (found == all.end()) throw std::invalid_argument("no method " + name);
  return *found;
}

// Runs the built-in method that `entry` names by its "type".
inline RunResult run(const Trial& trial, const Value& entry,
                     const Value& network = Value::Object{}) {
  return trial.run(method_named(entry["type"].text()), entry, network);
}

// The same on a network that is made already.
inline RunResult run_on(const Trial& trial, const Value& entry, const Network& network) {
  const Method& method = method_named(entry["type"].text());
  const Value resolved = resolve_method(method, entry);
  return simulate({method, Settings(resolved), *trial.topology, *trial.problem}, network,
                  trial.options);
}

}  // namespace consensim::testing
