// Compiles a round method into loops over nodes, so that dispatch is per exchange, not per node.
#pragma once

#include <optional>

#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace detail {

class RoundBehaviour : public Behaviour {
 public:
  virtual int exchanges(std::int64_t iteration) const = 0;
  virtual bool due(const LinkAt& link) const = 0;
  virtual int working_exchange() const { return 0; }
  virtual std::optional<NodeId> holder() const { return std::nullopt; }

  // Each is for the nodes from `first` to before `last`, and returns the work of all its calls.
  virtual Work start(const Stage& stage, NodeId first, NodeId last) = 0;
  virtual Work compute(const Stage& stage, NodeId first, NodeId last, const Exchange& exchange) = 0;
  virtual Work absorb(const Stage& stage, NodeId first, NodeId last, const Exchange& exchange) = 0;
};

template <class Rule>
inline constexpr RoundTraits round_traits = traits_of<Rule, RoundTraits>();

template <class Rule, int Blocks>
[[gnu::always_inline]] inline Call round_call(const Stage& stage, int dimension, NodeId id,
                                              const Exchange& exchange, int half) {
  constexpr Layout layout = layout_of<Rule, RoundTraits>();
  return {.stage = stage,
          .node = id,
          .iteration = exchange.iteration,
          .serial = static_cast<std::uint64_t>(2 * exchange.serial + half),
          .blocks = blocks_or<Blocks>(dimension),
          .link = layout.link,
          .message = layout.message,
          .exchange = round_traits<Rule>.several_exchanges ? exchange.index : 0};
}

template <class Rule>
struct ComputeLoop {
  template <int Blocks>
  CONSENSIM_INLINE static Work run(const Rule& rule, const Stage& stage, NodeId first, NodeId last,
                                   const Exchange& given) {
    // Copies, which the compiler knows that the rule cannot change.
    const Exchange exchange = given;
    const int dimension = stage.dimension;
    Work total;
    for (NodeId id = first; id < last; ++id) {
      const Call call = round_call<Rule, Blocks>(stage, dimension, id, exchange, 0);
      Sender node(call, round_traits<Rule>);
      CONSENSIM_INLINE_CALL rule.compute(node, bundle<typename Rule::State>(call, stage.state, id));
      stage.payloads[id] = node.payload_;
      file_work(stage, node, total);
    }
    return total;
  }
};

template <class Rule>
struct AbsorbLoop {
  template <int Blocks>
  CONSENSIM_INLINE static Work run(const Rule& rule, const Stage& stage, NodeId first, NodeId last,
                                   const Exchange& given) {
    Work total;
    if constexpr (
        requires { &Rule::absorb; } ||
        requires(Receiver& node, Rule::State state) { rule.absorb(node, state); }) {
      const Exchange exchange = given;
      const int dimension = stage.dimension;
      for (NodeId id = first; id < last; ++id) {
        const Call call = round_call<Rule, Blocks>(stage, dimension, id, exchange, 1);
        Receiver node(call, round_traits<Rule>);
        CONSENSIM_INLINE_CALL rule.absorb(node,
                                          bundle<typename Rule::State>(call, stage.state, id));
        file_work(stage, node, total);
      }
    } else if (stage.work != nullptr) {
      for (NodeId id = first; id < last; ++id) stage.work[id] = {};
    }
    return total;
  }
};

template <class Rule>
class CompiledRounds final : public RoundBehaviour {
 public:
  CompiledRounds(const Settings& settings, const Knowledge& knowledge)
      : rule_(construct<Rule>(settings, knowledge)) {}

  int exchanges([[maybe_unused]] std::int64_t iteration) const override {
    if constexpr (round_traits<Rule>.several_exchanges) return rule_.exchanges(iteration);
    return 1;
  }
  bool due([[maybe_unused]] const LinkAt& link) const override {
    if constexpr (round_traits<Rule>.scheduled) return rule_.due(link);
    return true;
  }
  int working_exchange() const override {
    if constexpr (requires { rule_.working_exchange(); }) return rule_.working_exchange();
    return 0;
  }
  std::optional<NodeId> holder() const override {
    if constexpr (requires {
                    { rule_.holder() } -> std::same_as<std::optional<NodeId>>;
                  })
      return rule_.holder();
    return std::nullopt;
  }

  Work start(const Stage& stage, NodeId first, NodeId last) override {
    compute_ = version_for<ComputeLoop<Rule>>(stage.dimension);
    absorb_ = version_for<AbsorbLoop<Rule>>(stage.dimension);
    return start_nodes(rule_, stage, first, last, layout_of<Rule, RoundTraits>());
  }
  Work compute(const Stage& stage, NodeId first, NodeId last, const Exchange& exchange) override {
    return compute_(rule_, stage, first, last, exchange);
  }
  Work absorb(const Stage& stage, NodeId first, NodeId last, const Exchange& exchange) override {
    return absorb_(rule_, stage, first, last, exchange);
  }

 private:
  using Loop = Work (*)(const Rule&, const Stage&, NodeId, NodeId, const Exchange&);

  Rule rule_;
  Loop compute_ = nullptr;
  Loop absorb_ = nullptr;
};

}  // namespace detail

template <class Rule>
Method round_method() {
  constexpr RoundTraits traits = detail::round_traits<Rule>;
  constexpr bool own_order = traits.several_exchanges || traits.scheduled;
  static_assert(!traits.asynchronous || !(traits.opening || traits.turns || own_order),
                "an opening exchange, turns, several exchanges and a schedule all need rounds");
  static_assert(!traits.turns || !own_order, "turns are a schedule of exchanges already");
  static_assert(!traits.scheduled || traits.messages != Messages::changes,
                "a neighbour that is not due would miss a change");
  static_assert(
      requires(const Rule& rule, Sender& node) {
        rule.compute(node, std::declval<typename Rule::State>());
      },
      "write `void compute(Sender& node, State state) const`: a State is a view, passed by value");
  Method method = detail::describe_method<Rule, detail::CompiledRounds<Rule>>(
      Shape::rounds, detail::layout_of<Rule, RoundTraits>());
  method.rounds = traits;
  return method;
}

}  // namespace consensim
