// What nodes may have agreed on before a run. None of it is free in practice, so a method declares
// what it needs, and `consensim list` shows that.
//
//   static constexpr Knows knows{.spectrum = true};
//   Rule(const Settings&, const Knowledge&);  // in place of the constructor from Settings alone
#pragma once

#include <span>
#include <vector>

#include <consensim/core/ids.hpp>
#include <consensim/core/numbers/random.hpp>
#include <consensim/sim/method/compression.hpp>

namespace consensim {

struct Knows {
  bool spectrum = false;
  bool curvature = false;
  bool tree = false;  // gives the method the parameter `server`, which is its root
  bool masses = false;
};

// Valid only during the constructor.
class Knowledge {
 public:
  struct Ends {
    double least = 0;
    double most = 0;
  };
  // Breadth first. A node's parent is its lowest neighbour nearer the root; the root is its own.
  struct Tree {
    std::vector<NodeId> parent;
    std::vector<int> depth;
    int height = 0;  // the largest depth
  };

  virtual ~Knowledge() = default;

  // Of the Laplacian with the method's weights, so of I - W: the second smallest eigenvalue and the
  // largest.
  virtual Ends spectrum() const = 0;
  // The least convexity and the most smoothness of any node's cost.
  virtual Ends curvature() const = 0;
  virtual Tree tree() const = 0;
  // By node: its number of rows times the problem's `weight`.
  virtual std::vector<double> masses() const = 0;

  // These two need no declaration.
  // The same at every node: draw `iteration` of it is a coin that all of them see.
  virtual Stream shared_stream() const = 0;
  virtual std::span<const CustomCompressor> added_compressors() const = 0;
};

}  // namespace consensim
