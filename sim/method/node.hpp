// What every method sees of its node: its own cost, links and random stream, and nothing of any
// other node, the optimum or the meters. That is what makes the counts honest.
//
// A method is a struct with
//   static Declaration declare();         its name, help and parameters
//   explicit Rule(const Settings&);       reads the parameters
//   struct State { Vector x, ...; };      what a node keeps, in Vectors and ScalarRefs; the first
//                                         Vector is its estimate
//   void start(Node&, State) const;       optional: everything starts at 0 otherwise
//   static Needs needs(const Settings&);  optional
//   static constexpr Knows knows{...};    optional: see knowledge.hpp
//   static constexpr bool takes_optimizer = true;  optional: its rule is a plain gradient step, so
//                                         the key `optimizer` may replace what `gradient` returns
//   static Theory theory(...);            optional: see theory.hpp
// and the functions of its shape: see rounds.hpp, token.hpp and events.hpp. They are const, because
// one object serves all nodes.
#pragma once

#include <cmath>
#include <concepts>
#include <memory>

#include <consensim/sim/method/method.hpp>
#include <consensim/sim/method/stage.hpp>

namespace consensim {

namespace detail {

// A message is its vectors and then its scalars.
template <class Part>
concept MessagePart = Expression<Part> || std::convertible_to<Part, double>;

}  // namespace detail

class Node {
 public:
  explicit Node(const detail::Call& call)
      : call_(call), random_(call.stage.stream.child(call.serial).child(call.node)) {}

  NodeId id() const { return call_.node; }
  NodeId nodes() const { return stage().nodes; }
  int dimension() const { return stage().dimension; }
  // From 1. A token's visits, or under `async` and for event methods the node's own updates.
  std::int64_t iteration() const { return call_.iteration; }
  Random& random() { return random_; }
  // What one real number takes in a message.
  std::int64_t real_bits() const { return stage().real_bits; }
  // How many numbers a vector stands for on the wire: `network.model_size`, or else the dimension.
  std::int64_t model_size() const { return stage().model_size; }
  // What a message of this size takes there.
  std::int64_t bits_sent(Bits bits) const {
    if (bits.count < 0) detail::misuse("a message cannot have fewer than 0 bits");
    if (bits.at_model_size >= 0) return bits.at_model_size;
    return model_size() == dimension() ? bits.count : grown(bits.count);
  }
  // The size of two parts that go in one message.
  Bits together(Bits one, Bits other) const {
    return {one.count + other.count, bits_sent(one) + bits_sent(other)};
  }

  // Neighbours are numbered from 0 to degree() - 1.
  NodeId degree() const { return stage().offsets[id() + 1] - stage().offsets[id()]; }
  double weight(NodeId neighbour) const {
    return stage().weights != nullptr ? stage().weights[link(neighbour)] : 1;
  }
  double total_weight() const { return stage().total_weights[id()]; }
  // One of the `link_vectors` or `link_scalars` that the traits ask to keep for each neighbour.
  Vector link_state(NodeId neighbour, int index = 0) const {
    if (index >= call_.link.vectors) detail::misuse("link_state needs link_vectors in the traits");
    return call_.vector(link_row(neighbour), index);
  }
  double& link_scalar(NodeId neighbour, int index = 0) const {
    if (index >= call_.link.scalars) detail::misuse("link_scalar needs link_scalars in the traits");
    return call_.scalar(link_row(neighbour), call_.link, index);
  }

  // The cost is f = g + h, with g smooth. The results of the next four functions last until the
  // method's function returns, or the pass of `repeat` that made them.

  // The gradient of g at x.
  [[gnu::always_inline]] Vector gradient(const Expression auto& x) {
    const Vector out = scratch();
    // Member by member: adding a whole Work that was just stored would stall the processor.
    const Work done = stage().costs->gradient(id(), stored(x), out.data());
    work_.gradient_rows += done.gradient_rows;
    work_.flops += done.flops;
    return out;
  }

  // argmin h(x) + |x - v|^2 / (2 step).
  [[gnu::always_inline]] Vector prox(const Expression auto& v, double step) {
    Vector out = scratch();
    if (stage().smooth) return out = v;
    work_.flops += stage().costs->prox(id(), stored(v), step, out.data()).flops;
    return out;
  }

  // argmin f(x) + v'x + s/2 |x|^2.
  [[gnu::always_inline]] Vector solve(const Expression auto& v, double s) {
    const Vector out = scratch();
    work_.flops += stage().costs->solve(id(), stored(v), s, out.data()).flops;
    ++work_.solves;
    return out;
  }

  // A vector to work in, holding leftovers.
  [[gnu::always_inline]] Vector scratch() {
    const int index = scratch_used_++;
    if (index < detail::ready_temporaries) return call_.vector(stage().scratch, index);
    return call_.vector(detail::further_temporary(*stage().temporaries, index), 0);
  }

  // Calls `step` so many times. Unlike a plain loop, every pass uses the same temporary vectors.
  [[gnu::always_inline]] void repeat(std::int64_t times, std::invocable auto&& step) {
    const int in_use = scratch_used_;
    for (std::int64_t i = 0; i < times; ++i) {
      step();
      scratch_used_ = in_use;
    }
  }

  // Counts arithmetic of the method's own. That of gradient, prox and solve is counted already.
  void add_flops(std::int64_t count) {
    if (count < 0) detail::misuse("a method cannot add fewer than 0 flops");
    work_.flops += count;
  }
  // What this call has done so far.
  Work work() const { return work_; }

 protected:
  const detail::Call& call() const { return call_; }
  const detail::Stage& stage() const { return call_.stage; }
  std::size_t link(NodeId neighbour) const {
    if (neighbour >= degree()) detail::misuse("a neighbour's number must be below the degree");
    return std::size_t{stage().offsets[id()]} + neighbour;
  }
  Bits full_size() const {
    return {real_bits() * call_.message.numbers(dimension()),
            real_bits() * call_.message.numbers(model_size())};
  }

  // Writes a message into row `index` of `rows`.
  template <class... Parts>
  [[gnu::always_inline]] void write(double* rows, std::size_t index, const Parts&... parts) const {
    constexpr int vectors = (0 + ... + (Expression<Parts> ? 1 : 0));
    if (vectors != call_.message.vectors || sizeof...(parts) - vectors != call_.message.scalars) {
      detail::misuse("a message must have the traits' `parts` (1 by default) and `scalars` (0)");
    }
    detail::Dealer dealer{call_, call_.row(rows, call_.message, index), call_.message};
    (put(detail::NextMember{dealer}, parts), ...);
  }

 private:
  std::int64_t grown(std::int64_t bits) const {
    const double exact =
        static_cast<double>(bits) * static_cast<double>(model_size()) / dimension();
    if (exact > 1e17) detail::misuse("at network.model_size, a message has over 1e17 bits");
    return std::llround(exact);
  }
  double* link_row(NodeId neighbour) const {
    return call_.row(stage().link_state, call_.link, link(neighbour));
  }

  [[gnu::always_inline]] static void put(Vector to, const Expression auto& part) { to = part; }
  [[gnu::always_inline]] static void put(ScalarRef to, double part) { to = part; }

  template <Expression E>
  [[gnu::always_inline]] const double* stored(const E& formula) {
    if constexpr (std::derived_from<E, ConstVector>) {
      return formula.data();
    } else {
      return (scratch() = formula).data();
    }
  }

  detail::Call call_;
  Random random_;
  Work work_;
  int scratch_used_ = 0;
};

namespace detail {

// Gives the method the keys that its traits and its knowledge call for.
void add_engine_keys(Method& method);

template <class Rule>
Rule construct(const Settings& settings, [[maybe_unused]] const Knowledge& knowledge) {
  if constexpr (std::constructible_from<Rule, const Settings&, const Knowledge&>) {
    return Rule(settings, knowledge);
  } else {
    return Rule(settings);
  }
}

template <class Rule, class Compiled>
Method describe_method(Shape shape, const Layout& layout) {
  static_assert(shape_of<typename Rule::State>().vectors > 0, "a State needs an estimate");
  Method method{.declaration = Rule::declare(),
                .shape = shape,
                .layout = layout,
                .needs =
                    []([[maybe_unused]] const Settings& settings) {
                      if constexpr (requires { Rule::needs(settings); })
                        return Rule::needs(settings);
                      return Needs{};
                    },
                .theory = []([[maybe_unused]] const Settings& settings,
                             [[maybe_unused]] const InstanceFacts& facts) -> Theory {
                  if constexpr (requires { Rule::theory(settings, facts); }) {
                    return Rule::theory(settings, facts);
                  }
                  return {};
                },
                .make = [](const Settings& settings,
                           const Knowledge& knowledge) -> std::unique_ptr<Behaviour> {
                  return std::make_unique<Compiled>(settings, knowledge);
                }};
  if constexpr (requires {
                  { Rule::knows } -> std::convertible_to<Knows>;
                })
    method.knows = Rule::knows;
  if constexpr (requires { Rule::takes_optimizer; }) method.takes_optimizer = Rule::takes_optimizer;
  add_engine_keys(method);
  return method;
}

// A method's `traits`, or the defaults when it has none.
template <class Rule, class Traits>
constexpr Traits traits_of() {
  if constexpr (requires { Rule::traits; }) return Rule::traits;
  return {};
}

template <class Rule, class Traits>
constexpr Layout layout_of() {
  constexpr auto traits = traits_of<Rule, Traits>();
  return {.state = shape_of<typename Rule::State>(),
          .link = {traits.link_vectors, traits.link_scalars},
          .message = {traits.parts, traits.scalars},
          .weights = traits.weights};
}

// Adds a finished call's work to `total`, and files it under its node where that is wanted.
[[gnu::always_inline]] inline void file_work(const Stage& stage, const Node& node, Work& total) {
  total += node.work();
  if (stage.work != nullptr) stage.work[node.id()] = node.work();
}

// Lets the method set its State at the nodes from `first` to before `last`, if it has a `start`.
template <class Rule>
Work start_nodes(const Rule& rule, const Stage& stage, NodeId first, NodeId last,
                 const Layout& layout) {
  Work total;
  // One with the wrong arguments then fails to compile, and a template is found too.
  if constexpr (
      requires { &Rule::start; } ||
      requires(Node& node, Rule::State state) { rule.start(node, state); }) {
    const int blocks = blocks_for(stage.dimension);
    for (NodeId id = first; id < last; ++id) {
      const Call call{stage, id, 0, ~std::uint64_t{0}, blocks, layout.link, layout.message};
      Node node(call);
      rule.start(node, bundle<typename Rule::State>(call, stage.state, id));
      file_work(stage, node, total);
    }
  }
  return total;
}

// The vectors and scalars of a message that a method reads.
inline ConstVector part_of(const Call& call, const double* rows, std::size_t index, int part) {
  if (part >= call.message.vectors) misuse("a message has only the `parts` of the traits");
  return call.vector(call.row(rows, call.message, index), part);
}

inline double scalar_of(const Call& call, const double* rows, std::size_t index, int scalar) {
  if (scalar >= call.message.scalars) misuse("a message has only the `scalars` of the traits");
  return call.scalar(call.row(rows, call.message, index), call.message, scalar);
}

}  // namespace detail
}  // namespace consensim
