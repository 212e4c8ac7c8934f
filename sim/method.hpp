// A method as the rest of the program knows it: a declaration, and a way to make its behaviour.
#pragma once

#include <memory>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/sim/detail/layout.hpp>
#include <consensim/sim/theory.hpp>

namespace consensim {

enum class Shape {
  rounds,  // compute, maybe send, absorb what came
  token,   // visit, pass on
  events   // on message, on timer
};

// What a method assumes of every node's cost. Others are refused before any run.
struct Needs {
  bool smooth = false;
  bool strongly_convex = false;
};

// The compiled update rule of a method, with its parameters set.
class Behaviour {
 public:
  virtual ~Behaviour() = default;
};

// Made by round_method, token_method or event_method.
struct Method {
  Declaration declaration;
  Shape shape = Shape::rounds;
  detail::Layout layout;
  RoundTraits rounds;  // of a round method
  // These settings may still hold "tune".
  Needs (*needs)(const Settings&) = nullptr;
  Theory (*theory)(const Settings&, const InstanceFacts&) = nullptr;
  std::unique_ptr<Behaviour> (*make)(const Settings&) = nullptr;
};

}  // namespace consensim
