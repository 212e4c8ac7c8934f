// Compiles a round method into loops over nodes, so that dispatch is per round, not per node.
#pragma once

#include <consensim/sim/rounds.hpp>

namespace consensim {
namespace detail {

class RoundBehaviour : public Behaviour {
 public:
  RoundBehaviour(const RoundTraits& its_traits, int its_vectors)
      : traits(its_traits), state_vectors(its_vectors) {}

  virtual void start(const Stage& stage) = 0;
  // For the nodes from `first` up to `last`.
  virtual void compute(const Stage& stage, NodeId first, NodeId last, std::int64_t iteration) = 0;
  virtual void absorb(const Stage& stage, NodeId first, NodeId last, std::int64_t iteration) = 0;

  const RoundTraits traits;
  const int state_vectors;
};

template <class Rule>
inline constexpr RoundTraits round_traits = traits_of<Rule, RoundTraits>();

template <class Rule>
struct ComputeLoop {
  template <int Blocks>
  CONSENSIM_INLINE static void run(const Rule& rule, const Stage& stage, NodeId first, NodeId last,
                                   std::int64_t iteration) {
    const auto serial = static_cast<std::uint64_t>(2 * iteration);
    const int blocks = blocks_or<Blocks>(stage.dimension);
    for (NodeId id = first; id < last; ++id) {
      const Call call{stage, id, iteration, serial, blocks, round_traits<Rule>.link_vectors};
      Sender node(call, round_traits<Rule>);
      CONSENSIM_INLINE_CALL rule.compute(node, bundle<typename Rule::State>(call, stage.state, id));
      stage.outcomes[id] = node.outcome_;
    }
  }
};

template <class Rule>
struct AbsorbLoop {
  template <int Blocks>
  CONSENSIM_INLINE static void run(const Rule& rule, const Stage& stage, NodeId first, NodeId last,
                                   std::int64_t iteration) {
    if constexpr (requires { &Rule::absorb; }) {
      const auto serial = static_cast<std::uint64_t>(2 * iteration + 1);
      const int blocks = blocks_or<Blocks>(stage.dimension);
      for (NodeId id = first; id < last; ++id) {
        const Call call{stage, id, iteration, serial, blocks, round_traits<Rule>.link_vectors};
        Receiver node(call, round_traits<Rule>);
        CONSENSIM_INLINE_CALL rule.absorb(node,
                                          bundle<typename Rule::State>(call, stage.state, id));
      }
    }
  }
};

template <class Rule>
class CompiledRounds final : public RoundBehaviour {
 public:
  explicit CompiledRounds(const Settings& settings)
      : RoundBehaviour(round_traits<Rule>, vectors_in<typename Rule::State>), rule_(settings) {}

  void start(const Stage& stage) override {
    compute_ = version_for<ComputeLoop<Rule>>(stage.dimension);
    absorb_ = version_for<AbsorbLoop<Rule>>(stage.dimension);
    start_nodes<Rule, Node>(rule_, stage, traits.link_vectors);
  }
  void compute(const Stage& stage, NodeId first, NodeId last, std::int64_t iteration) override {
    compute_(rule_, stage, first, last, iteration);
  }
  void absorb(const Stage& stage, NodeId first, NodeId last, std::int64_t iteration) override {
    absorb_(rule_, stage, first, last, iteration);
  }

 private:
  using Loop = void (*)(const Rule&, const Stage&, NodeId, NodeId, std::int64_t);

  Rule rule_;
  Loop compute_ = nullptr;
  Loop absorb_ = nullptr;
};

}  // namespace detail

template <class Rule>
Method round_method() {
  constexpr RoundTraits traits = detail::round_traits<Rule>;
  static_assert(!traits.asynchronous || !(traits.opening || traits.turns),
                "an opening exchange and turns both need rounds");
  Method method = detail::describe_method<Rule, detail::CompiledRounds<Rule>>(Shape::rounds);
  method.asynchronous = traits.asynchronous;
  return method;
}

}  // namespace consensim
