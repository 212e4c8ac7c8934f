// The key `activation`, with which each iteration uses only some edges of a graph.
#include <consensim/topologies/kinds/kind.hpp>

namespace consensim::kinds {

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
