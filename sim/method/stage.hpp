// The memory that the engine lends to a method's compiled update rule. Not for use by methods.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include <consensim/core/numbers/random.hpp>
#include <consensim/core/numbers/wide.hpp>
#include <consensim/core/problems/costs.hpp>
#include <consensim/core/time.hpp>
#include <consensim/core/work.hpp>
#include <consensim/sim/method/layout.hpp>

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

// What a node of a round method sent in an exchange: the bits of its payload, or one of these.
inline constexpr std::int64_t silent = -1;
inline constexpr std::int64_t idle = -2;

inline constexpr NodeId all_neighbours = ~NodeId{0};

// One of the exchanges of a round method.
struct Exchange {
  std::int64_t iteration = 0;
  std::int64_t serial = 0;  // through the whole run; the iteration, where each has one exchange
  int index = 0;            // within the iteration
  int count = 1;            // in the iteration
  int working = 0;          // the index of the one that takes the nodes' compute time

  bool first() const { return index == 0; }
  bool takes_compute() const { return index == working; }
  bool last() const { return index + 1 == count; }
};

// The engine's side of an event method.
class Port {
 public:
  virtual ~Port() = default;
  virtual void send(NodeId node, NodeId neighbour, const double* payload, std::int64_t bits) = 0;
  virtual void set_timer(NodeId node, Time delay) = 0;
};

// A call's first temporary vectors lie side by side in Stage::scratch. Others are made on demand.
inline constexpr int ready_temporaries = 8;
class Temporaries;
double* further_temporary(Temporaries& temporaries, int index);

// Arrays have a row for each node or link, as the method's Layout says.
struct Stage {
  NodeId nodes = 0;
  int dimension = 0;
  std::int64_t real_bits = bits_per_real;
  std::int64_t model_size = dimension;
  const LinkId* offsets = nullptr;
  const double* weights = nullptr;  // by link; null when all are 1
  double* total_weights = nullptr;  // by node
  Costs* costs = nullptr;
  bool smooth = false;  // so that a proximal step changes nothing
  Stream stream;
  double* state = nullptr;
  double* link_state = nullptr;
  double* scratch = nullptr;
  Temporaries* temporaries = nullptr;
  Work* work = nullptr;  // by node, of its last call; null when only the total is wanted

  // Round methods: what they send.
  double* sent = nullptr;                 // by node, or by link when messages are addressed
  double* changes = nullptr;              // by node, when messages are changes
  std::int64_t* payloads = nullptr;       // by node: bits, `silent` or `idle`
  std::int64_t* link_payloads = nullptr;  // by link, when messages are addressed
  // By link, when there is a schedule or the graph is not plain: whether a message is due to its
  // far end, and from it.
  const std::uint8_t* due_to = nullptr;
  const std::uint8_t* due_from = nullptr;

  // Round methods: what they have heard.
  const double* sums = nullptr;
  const double* messages = nullptr;
  // By link: the row of `messages` last heard from its far end, and how many have come since the
  // last absorb.
  const std::uint32_t* heard = nullptr;
  const std::uint32_t* fresh = nullptr;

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
  RowShape link;
  RowShape message;
  int exchange = 0;

  template <class Number>
  Number* row(Number* rows, RowShape shape, std::size_t index) const {
    return rows + index * shape.stride(blocks);
  }
  Vector vector(double* in_row, std::size_t index) const {
    return {in_row + index * blocks * block_size, stage.dimension, blocks};
  }
  ConstVector vector(const double* in_row, std::size_t index) const {
    return {in_row + index * blocks * block_size, stage.dimension, blocks};
  }
  template <class Number>
  Number& scalar(Number* in_row, RowShape shape, int index) const {
    return in_row[RowShape{shape.vectors}.stride(blocks) + index];
  }
};

// Hands out the vectors and the scalars of a row, each in their order.
struct Dealer {
  const Call& call;
  double* row;
  RowShape shape;
  int vectors = 0;
  int scalars = 0;
};

struct NextMember {
  Dealer& dealer;

  [[gnu::always_inline]] operator Vector() const {
    return dealer.call.vector(dealer.row, dealer.vectors++);
  }
  [[gnu::always_inline]] operator ScalarRef() const {
    return ScalarRef(dealer.call.scalar(dealer.row, dealer.shape, dealer.scalars++));
  }
};

template <class Bundle, std::size_t... Member>
[[gnu::always_inline]] inline Bundle deal(Dealer& dealer, std::index_sequence<Member...> /*all*/) {
  return Bundle{(static_cast<void>(Member), NextMember{dealer})...};
}

// Points the members of a State or a Token at row `index` of `rows`.
template <class Bundle>
[[gnu::always_inline]] inline Bundle bundle(const Call& call, double* rows, std::size_t index) {
  constexpr RowShape shape = shape_of<Bundle>();
  Dealer dealer{call, call.row(rows, shape, index), shape};
  return deal<Bundle>(dealer, std::make_index_sequence<shape.vectors + shape.scalars>{});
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
