// How a node estimates its gradient from a batch of its rows: a method's key `gradient`.
#pragma once

#include <cstdint>
#include <optional>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

struct Sampling {
  enum class Kind { minibatch, saga, svrg };

  Kind kind = Kind::minibatch;
  std::int64_t size = 1;
  std::optional<double> refresh;  // the chance that SVRG's snapshot moves; by default size / rows
};

Type gradient_type();

// Nothing for "full".
std::optional<Sampling> read_sampling(const Settings& gradient);

}  // namespace consensim
