#include <algorithm>

#include <consensim/sim/method/stage.hpp>
#include <consensim/sim/nodes/run_knowledge.hpp>

namespace consensim {

Knowledge::Ends RunKnowledge::spectrum() const {
  if (!setup_.method.knows.spectrum) detail::misuse("the spectrum must be declared in `knows`");
  const Spectrum ends = mixing_spectrum(setup_.topology, setup_.mixing());
  return {ends.connectivity, ends.largest};
}

Knowledge::Ends RunKnowledge::curvature() const {
  if (!setup_.method.knows.curvature) detail::misuse("the curvature must be declared in `knows`");
  Ends ends{.least = types::unbounded};
  for (NodeId node = 0; node < setup_.problem.nodes(); ++node) {
    const Curvature own = setup_.problem.curvature(node);
    ends = {std::min(ends.least, own.least), std::max(ends.most, own.most)};
  }
  return ends;
}

Knowledge::Tree RunKnowledge::tree() const {
  if (!setup_.method.knows.tree) detail::misuse("the tree must be declared in `knows`");
  const Topology& topology = setup_.topology;
  const auto root = static_cast<NodeId>(setup_.experiment.settings["server"].integer());
  const std::vector<NodeId> hops = distances_from(topology, root);
  Tree tree{.depth = {hops.begin(), hops.end()},
            .height = static_cast<int>(std::ranges::max(hops))};
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    const auto nearer = [&](NodeId other) { return hops[other] < hops[node]; };
    tree.parent.push_back(node == root ? root
                                       : *std::ranges::find_if(topology.neighbours(node), nearer));
  }
  return tree;
}

std::vector<double> RunKnowledge::masses() const {
  if (!setup_.method.knows.masses) detail::misuse("the masses must be declared in `knows`");
  std::vector<double> all(setup_.problem.nodes());
  for (NodeId node = 0; node < all.size(); ++node) all[node] = setup_.problem.mass(node);
  return all;
}

}  // namespace consensim
