// Erdős–Rényi graphs, conditioned on being connected.
//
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

#include <fmt/format.h>

#include <consensim/core/numbers/math.hpp>
#include <consensim/topologies/components.hpp>
#include <consensim/topologies/files/files.hpp>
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

struct Request {
  NodeId nodes;
  double probability;                  // of an edge; with `edges`, their share of all pairs
  std::optional<std::uint64_t> edges;  // when their number is fixed

  // Picks the edges among `pairs`, when `placed` others exist already.
  Places choose(std::uint64_t pairs, std::uint64_t placed, Random& random) const {
    return edges ? choose_exactly(pairs, *edges - placed, random)
                 : choose_each(pairs, probability, random);
  }

  // When at most one isolated node is expected, about one draw in three or more is connected.
  bool often_connected() const { return rate_of(probability) * (nodes - 1) >= math::log(nodes); }
};

Blueprint redraw_until_connected(const Request& request, Random& random) {
  const std::vector<NodeId> first(request.nodes, 0);
  while (true) {
    Blueprint graph{.nodes = request.nodes};
    add_pairs(first, request.choose(pairs_of(request.nodes), 0, random), graph);
    if (Components(graph).connected()) return graph;
  }
}

// The mean degree of a large connected graph whose edge probability is `spread` / nodes.
double degree_when_connected(double spread) {
  const double isolated = math::exp(-spread);
  return spread * (1 + isolated) / (1 - isolated);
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

Blueprint grow_from_tree(const Request& request, Random& random) {
  const NodeId nodes = request.nodes;
  const Tree tree = request.edges ? draw_tree_for_edges(nodes, *request.edges, random)
                                  : draw_tree_for_probability(nodes, request.probability, random);
  Blueprint graph{.nodes = nodes};
  for (NodeId node = 1; node < nodes; ++node) {
    graph.edges.push_back({tree.first_open[node] - 1, node});
  }
  add_pairs(tree.first_open, request.choose(tree.open_pairs, nodes - 1, random), graph);
  const std::vector<NodeId> numbers = shuffled_nodes(nodes, random);
  for (Edge& edge : graph.edges) edge = {numbers[edge.from], numbers[edge.to]};
  return graph;
}

// The largest count whose share is at most `density`. Comparing shares rounds them as the density
// itself was rounded; multiplying would turn 0.29 of 100 into 28.
std::uint64_t edges_at_density(double density, std::uint64_t pairs) {
  const double nearest = std::round(density * pairs);
  return static_cast<std::uint64_t>(nearest / pairs <= density ? nearest : nearest - 1);
}

Request request_by_edges(const Settings& settings) {
  const NodeId nodes = nodes_of(settings);
  const bool directed = settings["directed"].flag();
  const std::uint64_t pairs = pairs_of(nodes) * (directed ? 2 : 1);
  const NodeId fewest = directed ? nodes : nodes - 1;
  const bool counted = settings.has("edges");
  const Settings size = settings[counted ? "edges" : "density"];
  const std::uint64_t edges = counted ? size.integer() : edges_at_density(size.real(), pairs);
  if (edges < fewest || edges > pairs) {
    size.refuse(fmt::format("{}a connected graph of {} nodes has from {} to {} edges",
                            counted ? "" : fmt::format("it gives {} edges, and ", edges), nodes,
                            fewest, pairs));
  }
  return {nodes, static_cast<double>(edges) / pairs, edges};
}

// Among the ordered pairs. No tree stands in for drawing again, so a sparse one is refused.
TopologyPlan plan_directed(const Settings& settings, const Request& request) {
  const NodeId others = request.nodes - 1;
  const std::uint64_t pairs = 2 * pairs_of(request.nodes);
  const std::string advice =
      fmt::format("a directed graph of {} nodes needs about {:.0f} edges or more", request.nodes,
                  request.nodes * math::log(request.nodes));
  return plan_redrawn(settings, request.probability * pairs, advice, [=](Random& random) {
    Blueprint graph{.nodes = request.nodes, .directed = true};
    for (const std::uint64_t place : request.choose(pairs, 0, random)) {
      const auto from = static_cast<NodeId>(place / others);
      const auto other = static_cast<NodeId>(place % others);
      graph.edges.push_back({from, other < from ? other : other + 1});
    }
    return graph;
  });
}

TopologyPlan plan_random(const Settings& settings, Notes& notes) {
  if (settings.has("edges") + settings.has("density") + settings.has("probability") != 1) {
    settings.refuse("give exactly one of \"edges\", \"density\" and \"probability\"");
  }
  const NodeId nodes = nodes_of(settings);
  const Request request = settings.has("probability")
                              ? Request{nodes, settings["probability"].real()}
                              : request_by_edges(settings);
  if (settings["directed"].flag()) return plan_directed(settings, request);
  double edges = request.edges ? *request.edges : request.probability * pairs_of(nodes);
  if (!request.edges && !request.often_connected()) {
    if (request.probability < 1.0 / nodes) {
      settings["probability"].refuse(
          fmt::format("it gives about {:.0f} edges, far too few to connect {} nodes; use at least "
                      "{}",
                      edges, nodes, 1.0 / nodes));
    }
    const double needed = degree_when_connected(request.probability * nodes) * (nodes - 1) / 2;
    if (needed > 1.1 * edges) {
      notes.push_back(
          fmt::format("{}: connected graphs this sparse have about {:.0f} edges, not {:.0f}",
                      settings["probability"].place(), needed, edges));
    }
    edges = needed;
  }
  return plan_drawn(settings, edges, [request](Random& random) {
    return request.often_connected() ? redraw_until_connected(request, random)
                                     : grow_from_tree(request, random);
  });
}

}  // namespace

Kind random() {
  return {
      {"random",
       "A connected Erdős–Rényi graph. Give one of edges, density and probability.",
       {nodes_parameter(), parameter("edges", types::integer(1), "The number of edges.").optional(),
        parameter("density", types::probability(),
                  "The share of all pairs that are linked, rounded down to whole edges.")
            .optional(),
        parameter("probability", types::probability(), "The chance that a pair is linked.")
            .optional(),
        directed_parameter()}},
      plan_random};
}

}  // namespace consensim::kinds
