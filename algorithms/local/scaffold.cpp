// SCAFFOLD: federated averaging whose steps are corrected for the drift towards a node's own
// optimum. With the names of fedavg.cpp, and g = (w / w_i) G:
//
//   at each node that takes part:  p = x;  K times:  p -= a (g(p) - c_i + c)
//                                  c_i = the mean of those K values of g
//   at the server:  x += b (m - x);  c += the sum of w_i times the change of c_i, over all the mass
//
// The new c_i equals c_i - c + (x - p) / (K a), and is defined for a step of 0 too.
//
// Source: Karimireddy, Kale, Mohri, Reddi, Stich and Suresh, "SCAFFOLD: Stochastic Controlled
// Averaging for Federated Learning", with their option II.
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/local/federation.hpp>

namespace consensim {
namespace {

struct Scaffold : Federation {
  static constexpr RoundTraits traits{.parts = 2,
                                      .one_by_one = true,
                                      .scalars = 1,
                                      .several_exchanges = true,
                                      .scheduled = true,
                                      .cumulative = true};

  static Declaration declare() {
    return {"scaffold",
            "Federated averaging with corrected steps, which reaches the optimum on unlike data.",
            parameters({})};
  }

  struct State {
    Vector x;
    Vector c;
    Vector own_c;
    // Gathered here, each times its share: the p, and the changes of the c_i.
    Vector sum;
    Vector changes;
    ScalarRef mass;
    ScalarRef has_model;
  };

  using Federation::Federation;

  void train(Sender& node, State state) const {
    const double a = step(node.iteration());
    Vector p = node.scratch() = state.x;
    Vector change = node.scratch() = -state.own_c;
    node.repeat(steps, [&] {
      const auto g = node.gradient(p) / share(node);
      p -= a * (g - state.own_c + state.c);
      change += g / static_cast<double>(steps);
    });
    state.own_c += change;
    state.sum += share(node) * p;
    state.changes += share(node) * change;
    state.mass += share(node);
  }

  void compute(Sender& node, State state) const {
    if (trains(node, state.has_model)) train(node, state);
    goes_up(node) ? send_up(node, state.mass, state.sum, state.changes)
                  : send_down(node, state.has_model, state.x, state.c);
  }

  void absorb(Receiver& node, State state) const {
    receive<2>(node, state.has_model, {state.x, state.c}, state.mass, {state.sum, state.changes});
    if (!aggregates(node) || state.mass == 0) return;
    state.x += server_step * (state.sum / state.mass - state.x);
    state.c += state.changes / node.nodes();  // the shares add up to the number of nodes
    state.sum.set_zero();
    state.changes.set_zero();
    state.mass = 0;
  }
};

}  // namespace

Method methods::scaffold() { return round_method<Scaffold>(); }

}  // namespace consensim
