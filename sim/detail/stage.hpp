// The memory that the engine lends to a method's compiled update rule. Not for use by methods.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include <consensim/core/numbers/random.hpp>
#include <consensim/core/numbers/vector.hpp>
#include <consensim/core/numbers/wide.hpp>
#include <consensim/core/problems/costs.hpp>
#include <consensim/core/time.hpp>

// For the functions around and within an update rule, and for its call. Clang's `flatten` inlines
// one level and needs these for the others. GCC's inlines every level, unless the first is forced.
#if defined(__clang__)
#define CONSENSIM_INLINE [[gnu::always_inline]]
#define CONSENSIM_INLINE_CALL [[clang::always_inline]]
#else
#define CONSENSIM_INLINE
#define CONSENSIM_INLINE_CALL
#endif

namespace consensim::detail {

// What a node of a round method did in an exchange: the bits of its payload, or one of these.
inline constexpr std::int64_t silent = -1;
inline constexpr std::int64_t idle = -2;

inline constexpr int scratch_vectors = 32;
inline constexpr NodeId all_neighbours = ~NodeId{0};

// The engine's side of an event method.
class Port {
 public:
  virtual ~Port() = default;
  virtual void send(NodeId node, NodeId neighbour, const double* payload, std::int64_t bits) = 0;
  virtual void set_timer(NodeId node, Time delay) = 0;
};

// Arrays have a row for each node or link, made of whole padded vectors.
struct Stage {
  NodeId nodes = 0;
  int dimension = 0;
  const LinkId* offsets = nullptr;
  const double* weights = nullptr;        // by link; null when all are 1
  const double* total_weights = nullptr;  // by node
  Costs* costs = nullptr;
  bool smooth = false;  // so that a proximal step changes nothing
  Stream stream;
  double* state = nullptr;
  double* link_state = nullptr;
  double* scratch = nullptr;

  // Round methods.
  double* sent = nullptr;     // by node, or by link when messages are addressed
  double* changes = nullptr;  // by node, when messages are changes
  std::int64_t* outcomes = nullptr;
  const double* sums = nullptr;
  const double* messages = nullptr;
  // By link: the row of `messages` last heard from its far end, and whether that is new.
  const std::uint32_t* heard = nullptr;
  const std::uint8_t* fresh = nullptr;

  // Token and event methods.
  double* payload = nullptr;
  Port* port = nullptr;
};

// One call of an update rule. The sizes are compile-time constants wherever they can be: the rule
// is inlined into a loop that has one version for each small number of blocks.
struct Call {
  const Stage& stage;
  NodeId node;
  std::int64_t iteration;
  std::uint64_t serial;  // differs between any two calls for a node
  int blocks;
  int link_vectors;

  Vector vector(double* rows, std::size_t index) const {
    return {rows + index * blocks * block_size, stage.dimension, blocks};
  }
  ConstVector vector(const double* rows, std::size_t index) const {
    return {rows + index * blocks * block_size, stage.dimension, blocks};
  }
};

template <class Bundle>
inline constexpr int vectors_in = sizeof(Bundle) / sizeof(Vector);

// Points the members of a struct of Vectors at row `row` of `rows`.
template <class Bundle>
[[gnu::always_inline]] inline Bundle bundle(const Call& call, double* rows, std::size_t row) {
  static_assert(sizeof(Bundle) % sizeof(Vector) == 0, "this struct may hold only Vectors");
  return [&]<std::size_t... Member>(std::index_sequence<Member...>) {
    return Bundle{call.vector(rows, row * vectors_in<Bundle> + Member)...};
  }(std::make_index_sequence<vectors_in<Bundle>>{});
}

// Lets the method set its State before the first iteration, if it has a `start`.
template <class Rule, class Node>
void start_nodes(const Rule& rule, const Stage& stage, int link_vectors) {
  if constexpr (requires { &Rule::start; }) {
    for (NodeId id = 0; id < stage.nodes; ++id) {
      const Call call{stage, id, 0, ~std::uint64_t{0}, blocks_for(stage.dimension), link_vectors};
      Node node(call);
      rule.start(node, bundle<typename Rule::State>(call, stage.state, id));
    }
  }
}

// The version of Loop::run<Blocks> for this dimension and processor. Blocks is 0 for "any number".
template <class Loop>
auto version_for(int dimension) {
#if defined(__x86_64__)
  if (instruction_set() == InstructionSet::baseline) {
    return &Versions<&Loop::template run<0>>::baseline;
  }
#endif
  switch (blocks_for(dimension)) {
    case 1:
      return +Versions<&Loop::template run<1>>::avx2;
    case 2:
      return +Versions<&Loop::template run<2>>::avx2;
    case 3:
      return +Versions<&Loop::template run<3>>::avx2;
    case 4:
      return +Versions<&Loop::template run<4>>::avx2;
    default:
      return +Versions<&Loop::template run<0>>::avx2;
  }
}

template <int Blocks>
constexpr int blocks_or(int dimension) {
  return Blocks > 0 ? Blocks : blocks_for(dimension);
}

// Throws std::logic_error, which fails the run.
[[noreturn]] void misuse(const char* what);

}  // namespace consensim::detail
