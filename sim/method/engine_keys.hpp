// The keys that methods take with no code of their own. Under `gradient`, for one, the engine hands
// them estimates in place of gradients.
#pragma once

#include <optional>

#include <consensim/core/problems/sampling/sampling.hpp>
#include <consensim/sim/method/method.hpp>
#include <consensim/sim/method/optimizer.hpp>
#include <consensim/topologies/mixing.hpp>

namespace consensim {

// A key of the engine gives way to a method's own of that name.
bool declares(const Declaration& method, std::string_view key);

// Adds the key `gradient`, unless the method has one of that name itself.
Declaration with_gradient_key(Declaration method);

// Nothing for full gradients.
std::optional<Sampling> sampling_of(const Method& method, const Settings& settings);

// Nothing for plain steps.
std::optional<Optimizer> optimizer_of(const Method& method, const Settings& settings);

// The rule for the weights of its links.
Mixing mixing_of(const Method& method, const Settings& settings);

}  // namespace consensim
