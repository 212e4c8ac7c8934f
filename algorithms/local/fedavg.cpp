// Federated averaging, with step a, K steps, the pull mu and the server's step b. Node i has the
// mass w_i, and w is the mean mass:
//
//   at each node that takes part:  p = x;  K times:  p -= a (w / w_i) G(p) + a mu (p - x)
//   at the server:  x += b (m - x),  with m the mean of the p that it heard, weighted by w_i
//
// A node's cost is a sum over its rows, so w / w_i makes its steps those on its mean loss.
//
// Source: McMahan, Moore, Ramage, Hampson and Aguera y Arcas, "Communication-Efficient Learning of
// Deep Networks from Decentralized Data". With mu above 0 it is FedProx.
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/local/federation.hpp>
#include <consensim/sim/method/optimizer.hpp>

namespace consensim {
namespace {

struct FedAvg : Federation {
  static constexpr RoundTraits traits{
      .one_by_one = true, .scalars = 1, .several_exchanges = true, .scheduled = true};
  static constexpr bool takes_optimizer = true;

  static Declaration declare() {
    return {"fedavg", "Several gradient steps, then a weighted mean through a server.",
            parameters({parameter("proximal", types::non_negative(),
                                  "FedProx's pull of a node's steps towards the server's model.")
                            .or_else(0)
                            .tuned({[](const Scales& scales) { return scales.curvature / 10; }}),
                        parameter("server_optimizer", optimizer_type(),
                                  "It takes the server's model less the mean as its gradient; "
                                  "\"plain\" if left out.")
                            .optional()})};
  }

  static Theory theory(const Settings& settings, const InstanceFacts& facts) {
    Theory found = Federation::theory(settings, facts);
    const std::optional<Optimizer> local = Optimizer::read(settings, "optimizer");
    if (local && local->ignores_scale() && settings["weights"].text() == "rows" &&
        !facts.equal_masses()) {
      found.warnings.emplace_back(
          "adam's steps are scaled like gradients, by the mean number of rows over the node's, so "
          R"(small nodes take longer ones; "weights": "equal" gives all the same)");
    }
    return found;
  }

  struct State {
    Vector x;
    Vector sum;  // of the p gathered here, each times its share
    ScalarRef mass;
    ScalarRef has_model;
    // The memory of the server's optimiser.
    Vector first;
    Vector second;
    ScalarRef first_weight;
    ScalarRef second_weight;
  };

  FedAvg(const Settings& settings, const Knowledge& knowledge)
      : Federation(settings, knowledge),
        mu(settings["proximal"].real()),
        optimizer(Optimizer::read(settings, "server_optimizer")) {}

  void compute(Sender& node, State state) const {
    if (trains(node, state.has_model)) {
      const double a = step(node.iteration());
      Vector p = node.scratch() = state.x;
      node.repeat(steps, [&] { p -= a / share(node) * node.gradient(p) + a * mu * (p - state.x); });
      state.sum += share(node) * p;
      state.mass += share(node);
    }
    goes_up(node) ? send_up(node, state.mass, state.sum)
                  : send_down(node, state.has_model, state.x);
  }

  void absorb(Receiver& node, State state) const {
    receive<1>(node, state.has_model, {state.x}, state.mass, {state.sum});
    if (!aggregates(node) || state.mass == 0) return;
    state.sum = state.x - state.sum / state.mass;
    if (optimizer) {
      node.add_flops(optimizer->turn(
          state.sum, {state.first, state.second, state.first_weight, state.second_weight}));
    }
    state.x -= server_step * state.sum;
    state.sum.set_zero();
    state.mass = 0;
  }

  double mu;
  std::optional<Optimizer> optimizer;
};

}  // namespace

Method methods::fedavg() { return round_method<FedAvg>(); }

}  // namespace consensim
