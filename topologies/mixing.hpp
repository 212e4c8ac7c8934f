// The weights W with which a node mixes its neighbours' values. It keeps the rest for its own.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/topologies/analysis.hpp>

namespace consensim {

// `unit`, in which every weight is 1, is for methods that take no mixing.
enum class Mixing { metropolis, lazy, max_degree, best_constant, given, unit };

Parameter mixing_parameter();
// From a method's settings, which may leave the parameter out.
Mixing read_mixing(const Settings& settings);

// Why the rule gives this graph no weights. Empty when it does.
std::string mixing_flaw(const Topology& topology, Mixing rule);

// For the first three rules, which also serve a graph that is directed or changes.
inline double weight_by_degrees(Mixing rule, NodeId degree, NodeId other, NodeId largest) {
  const NodeId busier = rule == Mixing::max_degree ? largest : std::max(degree, other);
  return (rule == Mixing::lazy ? 0.5 : 1.0) / (1 + busier);
}

// These two are for a plain graph. The weights are by link, or none for `unit`, and the spectrum is
// that of I - W.
std::vector<double> mixing_weights(const Topology& topology, Mixing rule);
Spectrum mixing_spectrum(const Topology& topology, Mixing rule);

}  // namespace consensim
