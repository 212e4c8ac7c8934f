// Dual averaging, with step a and Metropolis weights w. Q rounds to the resolution, if any:
//
//   send Q(z)
//   z += sum_j w_ij (Q(z_j) - Q(z_i)) + grad g(x)
//   x  = prox_{k b h}(-b z),  b = a / sqrt(k)
//
// Its estimate is x, or the mean of all x so far, which is what its theory is about.
//
// Source: with a resolution, the baseline Q-DA that the quantised ADMM paper names without stating;
// this is our reading.
#include <optional>

#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/lattice.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct DualAveraging {
  static constexpr RoundTraits traits{.weights = Weights::metropolis};

  static Declaration declare() {
    return {"dual_averaging",
            "Nodes average their summed gradients; slow, and with a resolution it is Q-DA.",
            {parameter("step_size", types::positive(),
                       "The step is this over the root of the iteration.")
                 .tuned({gradient_step}),
             resolution_parameter().optional(),
             parameter("average", types::flag(),
                       "Report the running average of x, and not its last value.")
                 .optional()}};
  }

  struct State {
    Vector estimate;
    Vector x;
    Vector z;
  };

  explicit DualAveraging(const Settings& settings)
      : a(settings["step_size"].real()), average(settings.value()["average"] == true) {
    if (settings.has("resolution")) resolution = settings["resolution"].real();
  }

  void compute(Sender& node, State state) const {
    if (!resolution) return node.broadcast(state.z);
    const Vector indexes = node.scratch() = state.z;
    to_indexes(indexes, *resolution);
    node.broadcast(index_bits(indexes), *resolution * indexes);
  }

  void absorb(Receiver& node, State state) const {
    const auto k = static_cast<double>(node.iteration());
    const double b = a / std::sqrt(k);
    state.z += node.gradient(state.x) - node.disagreement();
    state.x = node.prox(-b * state.z, k * b);
    if (average) {
      state.estimate += (state.x - state.estimate) / k;
    } else {
      state.estimate = state.x;
    }
  }

  double a;
  bool average;
  std::optional<double> resolution;
};

}  // namespace

Method methods::dual_averaging() { return round_method<DualAveraging>(); }

}  // namespace consensim
