// Graphs that are directed or change by their nature, and the activation of any other.
#include <bit>

#include <consensim/topologies/kinds/kind.hpp>

namespace consensim::kinds {
namespace {

template <bool OnePeer>
TopologyPlan plan_exponential(const Settings& settings, Notes& /*notes*/) {
  const NodeId nodes = nodes_of(settings);
  const double hops = std::bit_width(nodes - 1);
  const bool directed = OnePeer || settings["directed"].flag();
  return with_symmetry(plan_fixed(settings, nodes, nodes * hops, [=] {
    Blueprint graph{.nodes = nodes, .directed = directed};
    for (NodeId hop = 1; hop < nodes; hop *= 2) {
      if (OnePeer) graph.sequence.emplace_back();
      // Two hops that add up to the whole circle join the same pairs.
      const bool repeats = !directed && std::has_single_bit(nodes - hop) && nodes - hop <= hop;
      const NodeId senders = !repeats ? nodes : 2 * hop == nodes ? hop : 0;
      for (NodeId node = 0; node < senders; ++node) {
        if (OnePeer) graph.sequence.back().push_back(graph.edges.size());
        graph.edges.push_back({node, (node + hop) % nodes});
      }
    }
    return graph;
  }));
}

}  // namespace

Kind exponential() {
  return {
      {"exponential",
       "Node i sends to i + 1, i + 2, i + 4 and so on, round a circle.",
       {nodes_parameter(),
        parameter("directed", types::flag(), "If false, each link goes both ways.").or_else(true)}},
      plan_exponential<false>};
}

Kind one_peer_exponential() {
  return {{"one_peer_exponential",
           "The exponential graph with one of its hops in each iteration, in turn.",
           {nodes_parameter()}},
          plan_exponential<true>};
}

Parameter activation_parameter() {
  Type chance = types::probability();
  chance.excludes_low = true;
  const Declaration links{"links",
                          "Each edge is used with a chance.",
                          {parameter("probability", chance, "That chance.")}};
  const Declaration matching{
      "matching", "A random maximal matching, so that a node has one partner or none.", {}};
  return parameter("activation", types::named("link activation", types::variant({links, matching})),
                   "Each iteration uses only some edges of an undirected graph, drawn afresh and "
                   "known to both ends.")
      .optional();
}

TopologyPlan with_activation(TopologyPlan plan, const Settings& settings) {
  if (!settings.has("activation")) return plan;
  const Settings given = settings["activation"];
  const Activation activation =
      given.type() == "links" ? Activation{Activation::Kind::links, given["probability"].real()}
                              : Activation{Activation::Kind::matching};
  plan.make = [make = std::move(plan.make), activation, place = given.place()](Stream trial) {
    const std::shared_ptr<const Topology> whole = make(trial);
    if (whole->directed()) throw InputError(place, "it needs an undirected graph");
    return std::make_shared<const Topology>(whole->with(activation));
  };
  return plan;
}

}  // namespace consensim::kinds
