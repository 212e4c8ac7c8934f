#include <numeric>
#include <stdexcept>

#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/sim/method/engine_keys.hpp>
#include <consensim/sim/nodes/optimized_costs.hpp>
#include <consensim/sim/nodes/population.hpp>

namespace consensim {
namespace {

// The stream does not name the method, so that all methods in a trial meet the same batches.
std::unique_ptr<Costs> costs_for(const Setup& setup) {
  const std::optional<Sampling> sampling = sampling_of(setup.method, setup.experiment.settings);
  return sampling ? setup.problem.sampled_costs(*sampling, setup.noise("sampling"))
                  : setup.problem.costs();
}

}  // namespace

double* detail::Temporaries::further(int index) {
  const std::size_t place = index - ready_temporaries;
  if (place < further_.size()) return further_[place].data();
  // An allocation of its own costs each vector up to two cache lines more.
  const double bytes = (8.0 * static_cast<double>(ready_.stride()) + 192) * index;
  if (bytes > limits::machine_memory() / 8) {
    throw std::runtime_error(
        fmt::format("{} temporary vectors in one call need too much memory; node.repeat lets the "
                    "passes of a loop share theirs",
                    index));
  }
  return further_.emplace_back(1, ready_.dimension()).data();
}

double* detail::further_temporary(Temporaries& temporaries, int index) {
  return temporaries.further(index);
}

void detail::misuse(const char* what) { throw std::logic_error(what); }

Population::Population(const Setup& setup, bool work_by_node)
    : topology_(setup.topology),
      costs_(costs_for(setup)),
      total_weights_(setup.topology.nodes()),
      state_(setup.topology.nodes(), setup.size_of(setup.method.layout.state)),
      link_state_(setup.topology.links(), setup.size_of(setup.method.layout.link)),
      temporaries_(setup.problem.dimension()),
      work_(work_by_node ? setup.topology.nodes() : 0) {
  weigh_links(setup);
  if (const auto optimizer = optimizer_of(setup.method, setup.experiment.settings)) {
    auto optimized = std::make_unique<OptimizedCosts>(std::move(costs_), *optimizer,
                                                      topology_.nodes(), setup.problem.dimension());
    optimized_ = optimized.get();
    costs_ = std::move(optimized);
  }
  stage_ = {.nodes = setup.topology.nodes(),
            .dimension = setup.problem.dimension(),
            .real_bits = setup.real_bits,
            .model_size = setup.vector_size(),
            .offsets = setup.topology.offsets().data(),
            .weights = weights_.empty() ? nullptr : weights_.data(),
            .total_weights = total_weights_.data(),
            .costs = costs_.get(),
            .smooth = setup.problem.smooth(),
            .stream = setup.noise("method").child(setup.method.declaration.name),
            .state = state_.data(),
            .link_state = link_state_.data(),
            .scratch = temporaries_.ready(),
            .temporaries = &temporaries_,
            .work = work_by_node ? work_.data() : nullptr};
}

void Population::weigh_links(const Setup& setup) {
  // On other graphs the Timetable weighs them anew for each iteration.
  if (topology_.plain()) weights_ = mixing_weights(topology_, setup.mixing());
  for (NodeId node = 0; node < topology_.nodes(); ++node) {
    const auto first = weights_.begin() + (weights_.empty() ? 0 : topology_.first_link(node));
    const NodeId degree = topology_.degree(node);
    total_weights_[node] = weights_.empty() ? degree : std::accumulate(first, first + degree, 0.0);
  }
}

void Population::prefetch(NodeId node) const {
  prefetch_numbers(state_.data(node), state_.stride());
  if (!work_.empty()) __builtin_prefetch(&work_[node]);
  stage_.costs->prefetch(node);
}

void Population::clear(NodeId node) {
  state_[node].set_zero();
  if (optimized_ != nullptr) optimized_->forget(node);
  std::fill(link_state_.data(topology_.first_link(node)),
            link_state_.data(topology_.first_link(node + 1)), 0);
}

}  // namespace consensim
