// An event method: ADMM by gossip, with penalty rho. A node of degree d keeps z_j for neighbour j.
//
//   on its timer:  x = argmin f(x) - (sum z_j)'x + rho d / 2 |x|^2
//                  send one random neighbour j the value q = 2 rho x - z_j
//   on q from j:   z_j = (z_j + q) / 2
#include <consensim/plugin.hpp>

using namespace consensim;

struct GossipAdmm {
  static constexpr EventTraits traits{.link_vectors = 1};

  static Declaration declare() {
    return {"gossip_admm",
            "ADMM without rounds: each update goes to one random neighbour.",
            {parameter("penalty", types::positive(), "How strongly neighbours pull together.")
                 .tuned({consensus_penalty}),
             parameter("period", types::positive_duration(), "The time between a node's updates.")
                 .or_else("5ms")}};
  }

  struct State {
    Vector x;
    Vector z_sum;
  };

  explicit GossipAdmm(const Settings& settings)
      : rho(settings["penalty"].real()), period(settings["period"].duration()) {}

  void on_timer(EventNode& node, State state) const {
    state.x = node.solve(-state.z_sum, rho * node.degree());
    const auto j = static_cast<NodeId>(node.random().below(node.degree()));
    node.send(j, 2 * rho * state.x - node.link_state(j));
    node.set_timer(period);
  }

  void on_message(EventNode& node, State state, const Message& message) const {
    Vector z = node.link_state(message.from());
    state.z_sum += 0.5 * (message.value() - z);
    z = 0.5 * (z + message.value());
  }

  double rho;
  Time period;
};

void consensim_plugin(Registry& registry) { registry.add(event_method<GossipAdmm>()); }
