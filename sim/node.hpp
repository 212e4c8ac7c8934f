// What every method sees of its node: its own cost, links and random stream, and nothing of any
// other node, the optimum or the meters. That is what makes the counts honest.
//
// A method is a struct with
//   static Declaration declare();         its name, help and parameters
//   explicit Rule(const Settings&);       reads the parameters
//   struct State { Vector x, ...; };      what a node keeps; the first member is its estimate
//   void start(Node&, State) const;       optional: everything starts at 0 otherwise
//   static Needs needs(const Settings&);  optional
// and the functions of its shape: see rounds.hpp, token.hpp and events.hpp. They are const, because
// one object serves all nodes.
#pragma once

#include <concepts>
#include <memory>

#include <consensim/sim/detail/stage.hpp>
#include <consensim/sim/method.hpp>

namespace consensim {

inline constexpr std::int64_t bits_per_real = 64;

// The weight of the link between nodes i and j.
enum class Weights {
  unit,
  metropolis  // 1 / (1 + max(degree i, degree j))
};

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

  // Neighbours are numbered from 0 to degree() - 1.
  NodeId degree() const { return stage().offsets[id() + 1] - stage().offsets[id()]; }
  double weight(NodeId neighbour) const {
    return stage().weights != nullptr ? stage().weights[link(neighbour)] : 1;
  }
  double total_weight() const { return stage().total_weights[id()]; }
  // One of the `link_vectors` that the method's traits ask to keep for each neighbour.
  Vector link_state(NodeId neighbour, int index = 0) const {
    if (index >= call_.link_vectors) detail::misuse("link_state needs link_vectors in the traits");
    return call_.vector(stage().link_state, link(neighbour) * call_.link_vectors + index);
  }

  // The cost is f = g + h, with g smooth. The results of the next four functions last until the
  // method's function returns, and one call of it may use 32 of them.

  // The gradient of g at x.
  [[gnu::always_inline]] Vector gradient(const Expression auto& x) {
    const Vector out = scratch();
    stage().costs->gradient(id(), stored(x), out.data());
    return out;
  }

  // argmin h(x) + |x - v|^2 / (2 step).
  [[gnu::always_inline]] Vector prox(const Expression auto& v, double step) {
    Vector out = scratch();
    const double* point = stored(v);
    if (stage().smooth) return out = call_.vector(point, 0);
    stage().costs->prox(id(), point, step, out.data());
    return out;
  }

  // argmin f(x) + v'x + s/2 |x|^2.
  [[gnu::always_inline]] Vector solve(const Expression auto& v, double s) {
    const Vector out = scratch();
    stage().costs->solve(id(), stored(v), s, out.data());
    return out;
  }

  // A vector to work in, holding leftovers.
  Vector scratch() {
    if (scratch_used_ == detail::scratch_vectors) {
      detail::misuse("over 32 temporary vectors in one call");
    }
    return call_.vector(stage().scratch, scratch_used_++);
  }

 protected:
  const detail::Call& call() const { return call_; }
  const detail::Stage& stage() const { return call_.stage; }
  std::size_t link(NodeId neighbour) const {
    if (neighbour >= degree()) detail::misuse("a neighbour's number must be below the degree");
    return std::size_t{stage().offsets[id()]} + neighbour;
  }

  // Writes the parts of a message into row `row` of `rows`.
  template <Expression... Parts>
  [[gnu::always_inline]] void write(double* rows, std::size_t row, int count,
                                    const Parts&... parts) const {
    if (sizeof...(parts) != count) detail::misuse("a message must have the `parts` of the traits");
    std::size_t index = row * count;
    ((call_.vector(rows, index++) = parts), ...);
  }

 private:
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
  int scratch_used_ = 0;
};

// The size of a message's payload, when it is not 64 bits for each number.
struct Bits {
  std::int64_t count;
};

namespace detail {

template <class Rule, class Compiled>
Method describe_method(Shape shape) {
  return {.declaration = Rule::declare(),
          .shape = shape,
          .needs =
              []([[maybe_unused]] const Settings& settings) {
                if constexpr (requires { Rule::needs(settings); }) return Rule::needs(settings);
                return Needs{};
              },
          .make = [](const Settings& settings) -> std::unique_ptr<Behaviour> {
            return std::make_unique<Compiled>(settings);
          }};
}

// A method's `traits`, or the defaults when it has none.
template <class Rule, class Traits>
constexpr Traits traits_of() {
  if constexpr (requires { Rule::traits; }) return Rule::traits;
  return {};
}

inline std::int64_t checked(Bits bits) {
  if (bits.count < 0) misuse("a message cannot have fewer than 0 bits");
  return bits.count;
}

}  // namespace detail
}  // namespace consensim
