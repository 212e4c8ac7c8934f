// OPAPC: the fewest gradients and the fewest exchanges that any method can need, up to constants.
// With smoothness L, convexity m, and P a Chebyshev polynomial in I - W that takes floor(sqrt(chi))
// exchanges, where chi is the condition number of I - W:
//
//   y  = t x + (1 - t) f
//   u  = (x - eta (G(y) - m y + z)) / (1 + eta m)
//   z += theta P u
//   x' = u - eta theta P u / (1 + eta m)
//   f  = y + 2 t / (2 - t) (x' - x)
//
// Source: Kovalev, Salim and Richtarik, "Optimal and Practical Algorithms for Smooth and Strongly
// Convex Decentralized Optimization", as a public MATLAB version has it.
#include <algorithm>

#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

Parameter known_parameter(const char* name, const char* help, double (*start)(const Scales&)) {
  return parameter(name, types::either({types::positive(), types::choice({"auto"})}), help)
      .or_else("auto")
      .tuned({start});
}

struct Opapc {
  static constexpr RoundTraits traits{.weights = Weights::metropolis, .several_exchanges = true};
  static constexpr Knows knows{.spectrum = true, .curvature = true};
  static Needs needs(const Settings& settings) {
    return {.smooth = true, .strongly_convex = settings.value()["convexity"] == "auto"};
  }

  static Declaration declare() {
    return {"opapc",
            "Accelerated gradients with Chebyshev gossip: optimal for strongly convex costs.",
            {known_parameter("smoothness", "Of the costs; \"auto\" is the largest of any node's.",
                             [](const Scales& scales) { return scales.smoothness; }),
             known_parameter("convexity", "Of the costs; \"auto\" is the least of any node's.",
                             [](const Scales& scales) {
                               return std::max(scales.convexity, scales.smoothness / 1000);
                             })}};
  }

  struct State {
    Vector x;
    Vector f;
    Vector z;
    Vector u;
    Vector now;  // the last two terms of Chebyshev's recurrence, which ends at u - P u
    Vector before;
  };

  Opapc(const Settings& settings, const Knowledge& knowledge) {
    const auto [low, high] = knowledge.spectrum();
    const double root = std::max(std::sqrt(high / low), 1.0);
    // The margin keeps a whole root, as on a ring of 6, from being rounded to just below itself.
    const int rounds = static_cast<int>(root * (1 + 1e-12));
    const double spread = (high - low) / (high + low);
    gossip = 2 / (low + high);
    double q = 1;
    for (double share = 2; std::ssize(shares) < rounds;
         share = 1 / (1 - share * spread * spread / 4)) {
      shares.push_back(shares.empty() ? 1 : share);
      q *= (root - 1) / (root + 1);
    }

    const bool given_smoothness = settings["smoothness"].value().is_number();
    const bool given_convexity = settings["convexity"].value().is_number();
    const double smoothness =
        given_smoothness ? settings["smoothness"].real() : knowledge.curvature().most;
    m = given_convexity ? settings["convexity"].real() : knowledge.curvature().least;
    t = std::min(1.0, (1 + q) / (2 * (1 - q)) * std::sqrt(m / smoothness));
    eta = 1 / (4 * t * smoothness);
    theta = (1 + q * q) / (eta * (1 + q) * (1 + q));
  }

  int exchanges(std::int64_t /*iteration*/) const { return static_cast<int>(shares.size()); }

  void compute(Sender& node, State state) const {
    if (node.exchange() == 0) {
      const auto y = t * state.x + (1 - t) * state.f;
      state.now = state.u = (state.x - eta * (node.gradient(y) - m * y + state.z)) / (1 + eta * m);
    }
    node.broadcast(state.now);
  }

  void absorb(Receiver& node, State state) const {
    const double share = shares[node.exchange()];
    state.now = share * (state.now - gossip * node.disagreement()) + (1 - share) * state.before;
    state.before = node.sent();
    if (node.exchange() + 1 < std::ssize(shares)) return;

    const auto pull = theta * (state.u - state.now);
    const auto next = state.u - eta / (1 + eta * m) * pull;
    state.z += pull;
    state.f = t * state.x + (1 - t) * state.f + 2 * t / (2 - t) * (next - state.x);
    state.x = next;
  }

  std::vector<double> shares;  // of the newer term, in each exchange
  double gossip;
  double m;
  double t;
  double eta;
  double theta;
};

}  // namespace

Method methods::opapc() { return round_method<Opapc>(); }

}  // namespace consensim
