#include <consensim/core/numbers/accumulator.hpp>
#include <consensim/sim/nodes/neighbour_sums.hpp>

namespace consensim {
namespace {

// Sums `Blocks` blocks of each message, starting at `column`, in registers. Even and odd neighbours
// are summed apart, so that the additions do not wait for each other.
template <int Blocks, int Width, bool Weighted>
[[gnu::always_inline]] inline void sum_columns(const detail::Stage& stage, std::size_t size,
                                               std::size_t column, NodeId node, double* sum) {
  using Columns = Accumulator<Blocks * block_size, Width>;
  const double* messages = stage.messages + column;
  const auto add = [&](Columns& total, std::size_t link) {
    const double* message = messages + stage.heard[link] * size;
    Weighted ? total.add(message, stage.weights[link]) : total.add(message);
  };
  Columns even;
  Columns odd;
  std::size_t link = stage.offsets[node];
  const std::size_t last = stage.offsets[node + 1];
  for (; link + 1 < last; link += 2) {
    add(even, link);
    add(odd, link + 1);
  }
  if (link < last) add(even, link);
  even.add(odd);
  even.store(sum + column);
}

// For rows of this many blocks, or with 0 of any number.
template <int Blocks, bool Weighted>
struct GatherLoop {
  template <int Width>
  [[gnu::always_inline]] static void run(const detail::Stage& stage, double* sums, int row_size,
                                         NodeId first, NodeId last) {
    const std::size_t size = detail::blocks_or<Blocks>(row_size) * block_size;
    for (NodeId node = first; node < last; ++node) {
      double* sum = sums + node * size;
      if constexpr (Blocks > 0) {
        sum_columns<Blocks, Width, Weighted>(stage, size, 0, node, sum);
      } else {
        constexpr std::size_t tile = std::size_t{Width} * block_size;
        std::size_t column = 0;
        for (; column + tile <= size; column += tile) {
          sum_columns<Width, Width, Weighted>(stage, size, column, node, sum);
        }
        for (; column < size; column += block_size) {
          sum_columns<1, Width, Weighted>(stage, size, column, node, sum);
        }
      }
    }
  }
};

template <int Blocks>
using PlainGatherLoop = GatherLoop<Blocks, false>;
template <int Blocks>
using WeightedGatherLoop = GatherLoop<Blocks, true>;

// On a complete graph a node's sum is everyone's less its own. Where all nodes read the same rows,
// as on the fast route, everyone's is added up once. Elsewhere each node adds up what it has heard
// in the same order, so that the routes agree to the bit.
struct CompleteGatherLoop {
  template <int Blocks>
  [[gnu::always_inline]] static void run(const detail::Stage& stage, double* sums, int size,
                                         NodeId first, NodeId last) {
    const int blocks = detail::blocks_or<Blocks>(size);
    const auto row = [&](const double* rows, std::size_t index) {
      return ConstVector(rows + index * size, size, blocks);
    };
    const auto sum_of = [&](std::size_t node) { return Vector(sums + node * size, size, blocks); };
    // The last node's row holds the total until its own turn.
    Vector total = sum_of(last - 1);
    for (NodeId node = first; node < last; ++node) {
      if (node == first || stage.messages != stage.sent) {
        total.set_zero();
        const std::uint32_t* heard = stage.heard + stage.offsets[node];
        for (NodeId other = 0; other < stage.nodes; ++other) {
          total += other == node ? row(stage.sent, node) : row(stage.messages, *heard++);
        }
      }
      const double weight = stage.weights != nullptr ? stage.weights[0] : 1;
      sum_of(node) = weight * (total - row(stage.sent, node));
    }
  }
};

// The neighbours that count differ from one exchange to the next, and so does their weight. They
// are those that were due, or for shares those whose messages came.
template <bool Shares>
struct ScheduledGatherLoop {
  template <int Blocks>
  [[gnu::always_inline]] static void run(const detail::Stage& stage, double* sums, int size,
                                         NodeId first, NodeId last) {
    const int blocks = detail::blocks_or<Blocks>(size);
    for (std::size_t node = first; node < last; ++node) {
      Vector sum(sums + node * size, size, blocks);
      sum.set_zero();
      double total_weight = 0;
      for (LinkId link = stage.offsets[node]; link < stage.offsets[node + 1]; ++link) {
        const std::uint32_t count = Shares ? stage.fresh[link] : stage.due_from[link];
        if (count == 0) continue;
        const double weight = stage.weights != nullptr ? stage.weights[link] : 1;
        const std::size_t row = stage.heard[link];
        sum += weight * ConstVector(stage.messages + row * size, size, blocks);
        total_weight += count * weight;
      }
      stage.total_weights[node] = total_weight;
    }
  }
};

}  // namespace

Gather choose_gather(const Setup& setup, int size) {
  const Topology& topology = setup.topology;
  const RoundTraits& traits = setup.method.rounds;
  if (traits.messages == Messages::shares)
    return detail::version_for<ScheduledGatherLoop<true>>(size);
  if (traits.scheduled || !topology.plain())
    return detail::version_for<ScheduledGatherLoop<false>>(size);
  const bool complete = topology.links() / topology.nodes() == topology.nodes() - 1 &&
                        setup.mixing() != Mixing::given;
  // With turns, or a message for each neighbour, no two nodes would share a total.
  if (complete && !traits.turns && traits.messages != Messages::addressed) {
    return detail::version_for<CompleteGatherLoop>(size);
  }
  return traits.weights == Weights::unit ? for_rows_of<PlainGatherLoop>(size)
                                         : for_rows_of<WeightedGatherLoop>(size);
}

}  // namespace consensim
