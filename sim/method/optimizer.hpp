// Turns a stream of gradients into the directions of steps: a method's key `optimizer`.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include <consensim/core/numbers/vector.hpp>
#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

class Optimizer {
 public:
  // What it remembers of one stream of gradients. All of it starts at 0.
  struct Memory {
    Vector first;   // the momentum
    Vector second;  // Adam's mean of squares
    // The weight that each of Adam's means has gathered so far, which is 1 - beta^t.
    ScalarRef first_weight;
    ScalarRef second_weight;
  };

  // Nothing for "plain", or if `settings` lack the key.
  static std::optional<Optimizer> read(const Settings& settings, std::string_view key);

  // Whether the direction is the same when all gradients are multiplied by one number.
  bool ignores_scale() const { return kind_ == Kind::adam; }
  // How many of the memory's vectors it uses.
  int vectors() const { return kind_ == Kind::adam ? 2 : 1; }
  // Overwrites the gradient with the direction, and returns the flops that this took.
  std::int64_t turn(Vector gradient, Memory memory) const;

 private:
  enum class Kind { momentum, nesterov, adam };

  explicit Optimizer(const Settings& settings);

  Kind kind_ = Kind::adam;
  double beta1_ = 0;
  double beta2_ = 0;
  double epsilon_ = 0;
};

Type optimizer_type();

}  // namespace consensim
