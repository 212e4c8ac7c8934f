// Token methods. One token walks the graph, and an iteration is one visit:
//
//   struct Token { Vector x, ...; };  // what travels, in Vectors and ScalarRefs; starts at 0
//   void visit(Node& node, State state, Token token) const;
//
// The engine chooses the next holder, by the parameter `walk` that every token method gets. Link
// weights are 1.
#pragma once

#include <consensim/sim/method/node.hpp>

namespace consensim {
namespace detail {

class TokenBehaviour : public Behaviour {
 public:
  virtual Work start(const Stage& stage, NodeId first, NodeId last) = 0;
  virtual Work visit(const Stage& stage, NodeId node, std::int64_t iteration) = 0;
};

template <class Rule>
inline constexpr Layout token_layout{.state = shape_of<typename Rule::State>(),
                                     .message = shape_of<typename Rule::Token>()};

template <class Rule>
class CompiledToken final : public TokenBehaviour {
 public:
  CompiledToken(const Settings& settings, const Knowledge& knowledge)
      : rule_(construct<Rule>(settings, knowledge)) {}

  Work start(const Stage& stage, NodeId first, NodeId last) override {
    visit_ = version_for<CompiledToken>(stage.dimension);
    return start_nodes(rule_, stage, first, last, token_layout<Rule>);
  }
  Work visit(const Stage& stage, NodeId node, std::int64_t iteration) override {
    return visit_(rule_, stage, node, iteration);
  }

  template <int Blocks>
  CONSENSIM_INLINE static Work run(const Rule& rule, const Stage& stage, NodeId id,
                                   std::int64_t iteration) {
    const Call call{.stage = stage,
                    .node = id,
                    .iteration = iteration,
                    .serial = static_cast<std::uint64_t>(iteration),
                    .blocks = blocks_or<Blocks>(stage.dimension),
                    .link = {},
                    .message = {}};
    Node node(call);
    CONSENSIM_INLINE_CALL rule.visit(node, bundle<typename Rule::State>(call, stage.state, id),
                                     bundle<typename Rule::Token>(call, stage.payload, 0));
    return node.work();
  }

 private:
  Rule rule_;
  Work (*visit_)(const Rule&, const Stage&, NodeId, std::int64_t) = nullptr;
};

Parameter walk_parameter();

}  // namespace detail

// Compiles a rule into a method.
template <class Rule>
Method token_method() {
  Method method = detail::describe_method<Rule, detail::CompiledToken<Rule>>(
      Shape::token, detail::token_layout<Rule>);
  method.declaration.parameters.push_back(detail::walk_parameter());
  return method;
}

}  // namespace consensim
