// Token methods. One token walks the graph, and an iteration is one visit:
//
//   struct Token { Vector x, ...; };  // what travels; starts at 0
//   void visit(Node& node, State state, Token token) const;
//
// The engine chooses the next holder, by the parameter `walk` that every token method gets. Link
// weights are 1.
#pragma once

#include <consensim/sim/node.hpp>

namespace consensim {
namespace detail {

class TokenBehaviour : public Behaviour {
 public:
  TokenBehaviour(int in_state, int in_token) : state_vectors(in_state), token_vectors(in_token) {}

  virtual void start(const Stage& stage) = 0;
  virtual void visit(const Stage& stage, NodeId node, std::int64_t iteration) = 0;

  const int state_vectors;
  const int token_vectors;
};

template <class Rule>
class CompiledToken final : public TokenBehaviour {
 public:
  explicit CompiledToken(const Settings& settings)
      : TokenBehaviour(vectors_in<typename Rule::State>, vectors_in<typename Rule::Token>),
        rule_(settings) {}

  void start(const Stage& stage) override {
    visit_ = version_for<CompiledToken>(stage.dimension);
    start_nodes<Rule, Node>(rule_, stage, 0);
  }
  void visit(const Stage& stage, NodeId node, std::int64_t iteration) override {
    visit_(rule_, stage, node, iteration);
  }

  template <int Blocks>
  CONSENSIM_INLINE static void run(const Rule& rule, const Stage& stage, NodeId id,
                                   std::int64_t iteration) {
    const Call call{stage,
                    id,
                    iteration,
                    static_cast<std::uint64_t>(iteration),
                    blocks_or<Blocks>(stage.dimension),
                    0};
    Node node(call);
    CONSENSIM_INLINE_CALL rule.visit(node, bundle<typename Rule::State>(call, stage.state, id),
                                     bundle<typename Rule::Token>(call, stage.payload, 0));
  }

 private:
  Rule rule_;
  void (*visit_)(const Rule&, const Stage&, NodeId, std::int64_t) = nullptr;
};

Parameter walk_parameter();

}  // namespace detail

// Compiles a rule into a method.
template <class Rule>
Method token_method() {
  Method method = detail::describe_method<Rule, detail::CompiledToken<Rule>>(Shape::token);
  method.declaration.parameters.push_back(detail::walk_parameter());
  return method;
}

}  // namespace consensim
