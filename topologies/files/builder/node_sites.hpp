// What a file says about its nodes besides their ids: their labels and positions.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/topologies/files/builder/attributes.hpp>
#include <consensim/topologies/topology.hpp>

namespace consensim {

// Names that files give to a node's coordinates, in order of preference.
inline constexpr std::string_view longitude_names = "longitude lon long lng";
inline constexpr std::string_view latitude_names = "latitude lat";

class NodeSites {
 public:
  // What coordinates refer to, the best first. Those of a drawing say nothing about distances.
  enum class Frame { earth, plane, drawing };

  // If distances will come from them, coordinates that are not numbers are refused.
  explicit NodeSites(bool for_distances) : for_distances_(for_distances) {}

  // Whether `add` reads this attribute of a node.
  static bool uses(std::string_view attribute);

  // For nodes in increasing order. Throws an InputError without a place.
  void add(NodeId node, Attributes attributes);

  // The best frame in which any node has a position.
  std::optional<Frame> best_frame() const;
  std::vector<std::optional<Position>> positions(Frame frame, NodeId nodes) const;
  // A node's name is its label or else its id, and both where labels repeat.
  std::vector<std::string> names(std::vector<std::string> ids) const;

 private:
  struct Site {
    std::string label;
    std::array<std::optional<Position>, 3> positions;  // by frame

    const std::optional<Position>& in(Frame frame) const {
      return positions[static_cast<std::size_t>(frame)];
    }
  };

  std::optional<Position> position(std::optional<std::string_view> x,
                                   std::optional<std::string_view> y) const;

  bool for_distances_;
  std::vector<Site> sites_;  // by node, up to the last that has attributes
};

}  // namespace consensim
