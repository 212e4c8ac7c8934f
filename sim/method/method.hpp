// A method as the rest of the program knows it: a declaration, and a way to make its behaviour.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/sim/method/knowledge.hpp>
#include <consensim/sim/method/layout.hpp>
#include <consensim/sim/method/theory.hpp>

namespace consensim {

enum class Shape {
  rounds,  // compute, maybe send, absorb what came
  token,   // visit, pass on
  events   // on message, on timer
};

// The graphs on which a round or token method works.
enum class Graphs {
  plain,     // undirected, and the same in every iteration
  balanced,  // also changing ones, and directed ones whose in- and out-degrees are all equal
  any
};

// What a method assumes of every node's cost, of the graph and of the network. Others are refused
// before any run.
struct Needs {
  bool smooth = false;
  bool strongly_convex = false;
  Graphs graphs = Graphs::plain;
  bool delivery = false;  // every message arrives in the end
  bool star = false;      // every node is a neighbour of the `server`, the root of the known tree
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
  std::function<Needs(const Settings&)> needs;
  Theory (*theory)(const Settings&, const InstanceFacts&) = nullptr;
  std::function<std::unique_ptr<Behaviour>(const Settings&, const Knowledge&)> make;
  Knows knows;
  bool takes_mixing = false;                  // whether its key `mixing` is the engine's
  std::vector<CustomCompressor> compressors;  // that plug-ins have added
  bool together = false;                      // it updates all nodes in one call
  std::string fingerprint;       // changes with its code, where that is not a built-in's
  bool takes_optimizer = false;  // whether it has the engine's key `optimizer`
};

// "a spanning tree", and so on. Empty when nothing is known.
std::string describe(const Knows& knows);

}  // namespace consensim
