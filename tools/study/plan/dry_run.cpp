#include <algorithm>
#include <memory>

#include <consensim/study/plan/dry_run.hpp>
#include <consensim/study/tune/search_space.hpp>

namespace consensim {
namespace {

// Every node's cost is |x - 1|^2 / 2, in the dimension of the real one.
class StandIn final : public Problem {
 public:
  StandIn(const Problem& real, Calls& calls) : real_(real), calls_(calls) {}

  NodeId nodes() const override { return real_.nodes(); }
  int dimension() const override { return real_.dimension(); }
  bool smooth() const override { return true; }
  bool solvable() const override { return true; }
  Curvature curvature(NodeId /*node*/) const override { return {1, 2}; }
  double mass(NodeId node) const override { return real_.mass(node); }
  std::span<const double> origin() const override { return {}; }
  std::unique_ptr<Costs> costs() const override { return std::make_unique<Spy>(*this); }
  std::unique_ptr<Costs> sampled_costs(const Sampling& /*sampling*/,
                                       Stream /*stream*/) const override {
    return costs();
  }

  // A dry run measures only the objective, and does not look at it.
  double objective(ConstVector /*x*/) const override { return 1; }
  double smooth_objective(ConstVector /*x*/) const override { return 1; }
  int classes() const override { return 0; }
  bool has_test_error() const override { return false; }
  double test_error(ConstVector x) const override { return real_.test_error(x); }
  ConstVector optimum() const override { return real_.optimum(); }
  const std::string& optimum_flaw() const override { return real_.optimum_flaw(); }
  double objective_gap(ConstVector x) const override { return real_.objective_gap(x); }

 private:
  class Spy final : public Costs {
   public:
    explicit Spy(const StandIn& problem)
        : dimension_(problem.dimension()), calls_(problem.calls_) {}

    Work gradient(NodeId /*node*/, const double* x, double* out) override {
      calls_.gradient = true;
      return write(x, 1, -1, out);
    }
    Work prox(NodeId /*node*/, const double* v, double /*step*/, double* out) override {
      return write(v, 1, 0, out);
    }
    Work solve(NodeId /*node*/, const double* v, double s, double* out) override {
      calls_.solve = true;
      return write(v, -1 / (1 + s), 1 / (1 + s), out);
    }

   private:
    Work write(const double* in, double factor, double shift, double* out) const {
      for (int j = 0; j < padded(dimension_); ++j)
        out[j] = j < dimension_ ? factor * in[j] + shift : 0;
      return {};
    }

    int dimension_;
    Calls& calls_;
  };

  const Problem& real_;
  Calls& calls_;
};

// `run` decides what becomes of an exception from the method or the medium.
Calls run_briefly(const Experiment& experiment, const Network& network,
                  decltype(&simulate_or_throw) run) {
  const Value chosen = provisional_settings(experiment);
  const Settings settings(chosen, experiment.settings.place());
  Calls calls;
  const StandIn problem(experiment.problem, calls);
  // Long enough for a method that alternates, and shorter where an iteration is dear.
  const double numbers = 1.0 * problem.nodes() * problem.dimension();
  RunOptions options{.stop = {.error = 0, .metric = Metric::objective}, .trial = Stream()};
  options.stop.iterations = static_cast<std::int64_t>(std::clamp(1e7 / numbers, 4.0, 200.0));
  const RunResult result =
      run({experiment.method, settings, experiment.topology, problem},
          network.medium.stand_in ? network.medium.stand_in(network) : network, options);
  calls.message_bits =
      result.last.traffic.bits / std::max<std::int64_t>(result.last.traffic.messages, 1);
  calls.complete = result.status != Status::failed && (result.last.iterations > 0 || calls.solve);
  return calls;
}

}  // namespace

Value provisional_settings(const Experiment& experiment) {
  const double nodes = experiment.topology.nodes();
  const double degree = std::max(experiment.topology.links() / nodes, 1.0);
  const TuningSpace space(experiment.method, experiment.settings,
                          {nodes, degree, 1, 2 * degree, 1, 2, 1, 1, 200});
  return space.settings_at(space.start());
}

Calls dry_run(const Experiment& experiment, const Network& network) {
  return run_briefly(experiment, network, simulate);
}

void check_messages(const Experiment& experiment, const Network& network) {
  if (network.medium.check_message) run_briefly(experiment, network, simulate_or_throw);
}

}  // namespace consensim
