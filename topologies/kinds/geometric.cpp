// Nodes in the plane, linked when they are within a radius of each other.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>

#include <fmt/format.h>

#include <consensim/core/data/tables/table_text.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/numbers/math.hpp>
#include <consensim/topologies/blueprints/keys.hpp>
#include <consensim/topologies/files/files.hpp>
#include <consensim/topologies/kinds/kind.hpp>

namespace consensim::kinds {
namespace {

// Square cells as wide as the radius, so that a node's neighbours are in its cell or the eight
// around it. Only the nodes are stored, sorted by cell, so empty space costs nothing.
class Cells {
 public:
  Cells(const Blueprint& graph, double radius) : reach_(radius * slack) {
    points_.reserve(graph.nodes);
    const double width = reach_ * slack;
    for (NodeId node = 0; node < graph.nodes; ++node) {
      const Position at = *graph.positions[node];
      points_.push_back({{std::floor(at.x / width), std::floor(at.y / width)}, at, node});
    }
    std::ranges::sort(points_, {}, [](const Point& p) { return std::tie(p.cell, p.node); });
  }

  // Calls visit(a, b) once for each pair within the radius.
  template <class Visit>
  void for_each_pair(Visit visit) const {
    auto next_column = points_.begin();
    for (auto point = points_.begin(); point != points_.end(); ++point) {
      const auto scan = [&](auto other, Cell last) {
        for (; other != points_.end() && other->cell <= last; ++other) {
          const double dx = (point->at.x - other->at.x) / reach_;
          const double dy = (point->at.y - other->at.y) / reach_;
          if (dx * dx + dy * dy <= 1) visit(point->node, other->node);
        }
      };
      const auto [column, row] = point->cell;
      scan(point + 1, {column, row + 1});
      while (next_column != points_.end() &&
             (next_column->cell.first == column || next_column->cell < Cell(column + 1, row - 1))) {
        ++next_column;
      }
      scan(next_column, {column + 1, row + 1});
    }
  }

 private:
  // In binary, 0.8 - 0.7 is a little over 0.1; a user means such a pair to be linked.
  static constexpr double slack = 1 + 1e-9;

  using Cell = std::pair<double, double>;
  struct Point {
    Cell cell;
    Position at;
    NodeId node;
  };

  double reach_;
  std::vector<Point> points_;
};

void link_neighbours(const Cells& cells, Blueprint& graph) {
  cells.for_each_pair([&](NodeId a, NodeId b) { graph.edges.push_back({a, b}); });
}

Blueprint draw_geometric(NodeId nodes, double radius, double side, Random& random) {
  Blueprint graph{.nodes = nodes};
  graph.positions.reserve(nodes);
  for (NodeId node = 0; node < nodes; ++node) {
    const double x = side * random.uniform();
    graph.positions.emplace_back(Position{x, side * random.uniform()});
  }
  link_neighbours(Cells(graph, radius), graph);
  return graph;
}

TopologyPlan plan_scattered(const Settings& settings) {
  if (settings.has("component")) {
    settings["component"].refuse("it needs a \"path\"; random positions are drawn until connected");
  }
  const NodeId nodes = nodes_of(settings);
  const double radius = settings["radius"].real();
  const double side = settings["side"].real();
  // The chance that two points of the unit square are within r.
  const double r = std::min(radius / side, 1.0);
  const double linked = r * r * (std::numbers::pi - 8 * r / 3 + r * r / 2);
  // A graph is connected about once in exp(isolated) draws.
  const double isolated = nodes * math::exp(-linked * nodes);
  const double enough = side * std::sqrt((2 * math::log(nodes) + 4) / (std::numbers::pi * nodes));
  const std::string advice = fmt::format("try a radius of {:.2g} or more", enough);
  if (isolated > 15) {
    settings["radius"].refuse(
        fmt::format("about {:.0f} of the {} nodes would have no neighbour, so the graph cannot be "
                    "connected; {}",
                    isolated, nodes, advice));
  }
  return plan_redrawn(settings, linked * pairs_of(nodes), advice,
                      [=](Random& random) { return draw_geometric(nodes, radius, side, random); });
}

TopologyPlan plan_positioned(const Settings& settings, Notes& notes) {
  if (settings["side"].real() != 1) {
    settings["side"].refuse("positions from a file are used as they are; leave it out");
  }
  Blueprint graph = read_positions(settings, notes);
  const Cells cells(graph, settings["radius"].real());
  std::int64_t edges = 0;
  cells.for_each_pair([&](NodeId, NodeId) {
    if (++edges > limits::edges) {
      settings["radius"].refuse(fmt::format("it gives more than {} edges", limits::edges));
    }
  });
  require_size(settings, graph.nodes, edges);
  link_neighbours(cells, graph);
  return plan_given(settings, std::move(graph), notes);
}

TopologyPlan plan_geometric(const Settings& settings, Notes& notes) {
  if (settings.has("nodes") == settings.has("path")) {
    settings.refuse("give exactly one of \"nodes\" and \"path\"");
  }
  if (settings.has("path")) return plan_positioned(settings, notes);
  refuse_keys(settings, table_keys, "it goes with \"path\"");
  return plan_scattered(settings);
}

}  // namespace

Kind geometric() {
  return {
      {"geometric",
       "Nodes within a radius of each other are linked. Give nodes, to scatter them, or a path.",
       with_table_keys(
           {nodes_parameter().optional(),
            parameter("path", types::path(), "A file with the x and y of each node.").optional(),
            parameter("radius", types::positive(), "The greatest length of an edge."),
            parameter("side", types::positive(),
                      "The side of the square that nodes are scattered on.")
                .or_else(1),
            component_parameter()},
           "The file's columns of [x, y] or [id, x, y].")},
      plan_geometric};
}

}  // namespace consensim::kinds
