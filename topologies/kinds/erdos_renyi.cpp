// A dense graph is drawn until it is connected. A sparse one almost never would be, so its
// breadth-first search tree is drawn instead (van der Hofstad and Spencer, "Counting connected
// graphs asymptotically", 2006). Number the nodes in the order of the search. With edge probability
// p, a node's parent is j with probability proportional to (1 - p)^j, and the graph is connected
// when every node comes after its parent. The search never looks at the pairs (j, k) with
// parent(k) < j < k, so each of these open pairs is an edge with probability p.
//
// Exactly s edges beyond the tree can be placed among a open pairs in C(a, s) ways, and the tree
// was drawn with weight (1 - p)^-a. Keeping it with probability proportional to C(a, s) (1 - p)^a
// therefore makes all connected graphs of that size equally likely, whatever p is.
#include <algorithm>
#include <cmath>

#include <consensim/core/numbers/math.hpp>
#include <consensim/topologies/blueprints/components.hpp>
#include <consensim/topologies/blueprints/editing.hpp>
#include <consensim/topologies/kinds/erdos_renyi.hpp>
#include <consensim/topologies/kinds/kind.hpp>

namespace consensim::kinds {
namespace {

using Places = std::vector<std::uint64_t>;

// -log(1 - p), to full precision even when p is tiny.
double rate_of(double probability) {
  const double rest = 1 - probability;
  if (rest <= 0) return types::unbounded;
  return rest == 1 ? probability : math::log(rest) * probability / (rest - 1);
}

// Each number below `count` with the given probability, in increasing order.
Places choose_each(std::uint64_t count, double probability, Random& random) {
  const double rate = rate_of(probability);
  Places chosen;
  for (std::uint64_t next = 0;; ++next) {
    const double gap = -math::log(random.uniform()) / rate;
    if (gap >= static_cast<double>(count - next)) return chosen;
    next += static_cast<std::uint64_t>(gap);
    chosen.push_back(next);
  }
}

// `wanted` different numbers below `count`, in increasing order: a few too many, thinned evenly.
Places choose_exactly(std::uint64_t count, std::uint64_t wanted, Random& random) {
  const double ample = wanted + 4 * std::sqrt(wanted);
  Places chosen;
  while (chosen.size() < wanted) chosen = choose_each(count, ample / count, random);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    if (random.below(chosen.size() - i) < wanted - kept) chosen[kept++] = chosen[i];
  }
  chosen.resize(kept);
  return chosen;
}

// Adds the pairs (j, k) with first[k] <= j < k that are at `places` when listed by k, then j.
void add_pairs(const std::vector<NodeId>& first, const Places& places, Blueprint& graph) {
  graph.edges.reserve(graph.edges.size() + places.size());
  NodeId node = 0;
  std::uint64_t start = 0;
  for (const std::uint64_t place : places) {
    for (; place - start >= node - first[node]; ++node) start += node - first[node];
    graph.edges.push_back({static_cast<NodeId>(first[node] + (place - start)), node});
  }
}

Blueprint redraw_until_connected(const EdgeRequest& request, Random& random) {
  const std::vector<NodeId> first(request.nodes, 0);
  while (true) {
    Blueprint graph{.nodes = request.nodes};
    add_pairs(first, request.choose(pairs_of(request.nodes), 0, random), graph);
    if (Components(graph).connected()) return graph;
  }
}

// The rate at which connected graphs have about this many edges, so that few trees are rejected.
double rate_for(NodeId nodes, std::uint64_t edges) {
  const double degree = 2.0 * static_cast<double>(edges + 1) / nodes;
  double low = 0;
  double high = degree;
  for (int step = 0; step < 40; ++step) {
    const double middle = (low + high) / 2;
    (degree_when_connected(middle) < degree ? low : high) = middle;
  }
  return high / nodes;
}

struct Tree {
  std::vector<NodeId> first_open;  // by node: one past its parent
  std::uint64_t open_pairs = 0;
  bool rotated = false;
};

// Of the rotations of the nodes' numbers of children, exactly one makes a tree: the one that ends
// where the search's queue is first at its lowest. At rate 0 that gives a uniform tree.
Tree draw_tree(NodeId nodes, double rate, Random& random) {
  std::vector<NodeId> children(nodes);
  const double mass = 1 - math::exp(-rate * nodes);
  for (NodeId node = 1; node < nodes; ++node) {
    const double draw = random.uniform();
    const double parent = rate == 0 ? draw * nodes : rate_of(draw * mass) / rate;
    ++children[std::min(static_cast<NodeId>(parent), nodes - 1)];
  }
  std::int64_t queue = 0;
  std::int64_t lowest = 0;
  NodeId end = 0;
  for (NodeId node = 0; node < nodes; ++node) {
    queue += std::int64_t{children[node]} - 1;
    if (queue < lowest) end = node + 1;
    lowest = std::min(lowest, queue);
  }
  std::ranges::rotate(children, children.begin() + end);
  Tree tree{.first_open = {0}, .rotated = end != nodes};
  for (NodeId node = 0; node < nodes; ++node) {
    tree.first_open.insert(tree.first_open.end(), children[node], node + 1);
    tree.open_pairs += node - tree.first_open[node];
  }
  return tree;
}

// log(C(open, extra) (1 - p)^open) up to a constant, by Stirling's series.
double log_weight(double open, double extra, double rate) {
  const auto tail = [](double z) { return (1 - 1 / (30 * z * z)) / (12 * z); };
  const double all = open + 1;
  const double rest = all - extra;
  return (all - 0.5) * rate_of(extra / all) + extra * math::log(rest) + tail(all) - tail(rest) -
         rate * open;
}

Tree draw_tree_for_edges(NodeId nodes, std::uint64_t edges, Random& random) {
  const std::uint64_t extra = edges - (nodes - 1);
  if (extra == 0) return draw_tree(nodes, 0, random);
  const double rate = rate_for(nodes, edges);
  const double best = log_weight(std::floor(extra / (1 - math::exp(-rate))), extra, rate);
  // A large graph that is nearly a tree could need a draw for each node. To stay linear, settle in
  // the end for a rotated tree, which differs from a proper one only near its root and last leaves.
  for (std::int64_t tries = std::max<NodeId>(10, 20'000'000 / nodes);; --tries) {
    Tree tree = draw_tree(nodes, rate, random);
    if (tree.open_pairs < extra) continue;
    if (tries <= 0) return tree;
    if (tree.rotated) continue;
    if (math::log(random.uniform()) < log_weight(tree.open_pairs, extra, rate) - best) return tree;
  }
}

Tree draw_tree_for_probability(NodeId nodes, double probability, Random& random) {
  while (true) {
    Tree tree = draw_tree(nodes, rate_of(probability), random);
    if (!tree.rotated) return tree;
  }
}

Blueprint grow_from_tree(const EdgeRequest& request, Random& random) {
  const NodeId nodes = request.nodes;
  const Tree tree = request.edges ? draw_tree_for_edges(nodes, *request.edges, random)
                                  : draw_tree_for_probability(nodes, request.probability, random);
  Blueprint graph{.nodes = nodes};
  for (NodeId node = 1; node < nodes; ++node) {
    graph.edges.push_back({tree.first_open[node] - 1, node});
  }
  add_pairs(tree.first_open, request.choose(tree.open_pairs, nodes - 1, random), graph);
  return with_ends_renumbered(std::move(graph), shuffled_nodes(nodes, random));
}

}  // namespace

Places EdgeRequest::choose(std::uint64_t pairs, std::uint64_t placed, Random& random) const {
  return edges ? choose_exactly(pairs, *edges - placed, random)
               : choose_each(pairs, probability, random);
}

bool EdgeRequest::often_connected() const {
  return rate_of(probability) * (nodes - 1) >= math::log(nodes);
}

Blueprint draw_connected(const EdgeRequest& request, Random& random) {
  return request.often_connected() ? redraw_until_connected(request, random)
                                   : grow_from_tree(request, random);
}

double degree_when_connected(double spread) {
  const double isolated = math::exp(-spread);
  return spread * (1 + isolated) / (1 - isolated);
}

}  // namespace consensim::kinds
