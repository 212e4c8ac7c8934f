#include <consensim/sim/nodes/population.hpp>
#include <consensim/topologies/analysis.hpp>

namespace consensim {

Population::Population(const Setup& setup, int state_vectors, int link_vectors, Weights weights)
    : costs_(setup.problem.costs()),
      total_weights_(setup.topology.nodes()),
      state_(setup.topology.nodes(), state_vectors * padded(setup.problem.dimension())),
      link_state_(std::size_t{setup.topology.links()} * link_vectors, setup.problem.dimension()),
      scratch_(detail::scratch_vectors, setup.problem.dimension()) {
  const Topology& topology = setup.topology;
  if (weights == Weights::metropolis) weights_.reserve(topology.links());
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    if (weights == Weights::unit) {
      total_weights_[node] = topology.degree(node);
      continue;
    }
    for (const NodeId other : topology.neighbours(node)) {
      weights_.push_back(1.0 / (1 + std::max(topology.degree(node), topology.degree(other))));
      total_weights_[node] += weights_.back();
    }
  }
  stage_ = {.nodes = topology.nodes(),
            .dimension = setup.problem.dimension(),
            .offsets = topology.offsets().data(),
            .weights = weights_.empty() ? nullptr : weights_.data(),
            .total_weights = total_weights_.data(),
            .costs = costs_.get(),
            .smooth = setup.problem.smooth(),
            .stream = setup.noise("method").child(setup.experiment.method.declaration.name),
            .state = state_.data(),
            .link_state = link_state_.data(),
            .scratch = scratch_.data()};
}

RoundNodes::RoundNodes(const Setup& setup, detail::RoundBehaviour& behaviour)
    : behaviour_(behaviour),
      dimension_(setup.problem.dimension()),
      population_(setup, behaviour.state_vectors, traits().link_vectors, traits().weights),
      outcomes_(setup.topology.nodes(), detail::silent) {
  const Topology& topology = setup.topology;
  const int size = traits().parts * padded(dimension_);
  sent_ =
      Rows(traits().messages == Messages::addressed ? topology.links() : topology.nodes(), size);
  if (traits().messages == Messages::changes) changes_ = Rows(topology.nodes(), size);
  if (!traits().one_by_one) sums_ = Rows(topology.nodes(), size);
  gather_ = choose_gather(topology, traits(), size);

  if (traits().turns) colours_ = greedy_colours(topology);
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    if (turn_of(node) >= turns_.size()) turns_.resize(turn_of(node) + 1);
    turns_[turn_of(node)].push_back(node);
  }

  detail::Stage& stage = population_.stage();
  stage.sent = sent_.data();
  stage.changes = changes_.data();
  stage.sums = sums_.data();
  stage.outcomes = outcomes_.data();
  behaviour.start(stage);
}

void RoundNodes::listen(NodeId first, NodeId last, const Heard& heard) {
  detail::Stage& stage = population_.stage();
  stage.messages = heard.messages;
  stage.heard = heard.rows;
  stage.fresh = heard.fresh;
  if (!traits().one_by_one) gather_(stage, sums_.data(), message_size(), first, last);
}

}  // namespace consensim
