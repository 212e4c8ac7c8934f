#include <utility>

#include <consensim/core/numbers/wide.hpp>
#include <consensim/core/problems/solvers/affine_maps.hpp>
#include <consensim/core/problems/solvers/linear_system.hpp>

namespace consensim::problems {
namespace {

bool packs(int dimension, bool symmetric) { return symmetric && dimension <= block_size; }

// A packed map is the offset, and then each row of M as far as the diagonal.
constexpr int packed_place(int dimension, int i, int j) {
  return dimension + std::max(i, j) * (std::max(i, j) + 1) / 2 + std::min(i, j);
}

std::size_t numbers_in_map(int rows, int dimension, bool symmetric) {
  if (packs(dimension, symmetric)) return packed_place(dimension, dimension, 0);
  return (std::size_t{1} + rows) * padded(dimension);
}

// A Combination for which `map` is a packed one. It adds up in the same order as the others.
template <int Dimension>
[[gnu::always_inline]] inline void packed_product(Matrix /*unused*/, const double* x,
                                                  const double* map, double* out) {
  const auto entry = [&](int j) {
    if (j >= Dimension) return 0.0;
    double sum = 0;
#pragma GCC unroll 4
    for (int i = 0; i < Dimension; ++i) sum += map[packed_place(Dimension, i, j)] * x[i];
    return sum + map[j];
  };
  // In one piece, since it is about to be read so.
  using Whole [[gnu::vector_size(8 * block_size), gnu::aligned(8)]] = double;
  *reinterpret_cast<Whole*>(out) = Whole{entry(0), entry(1), entry(2), entry(3)};
}

Combination packed_product_for(int dimension) {
  constexpr InstructionSet limit = InstructionSet::avx2;
  return std::array{widest<&packed_product<1>, limit>(), widest<&packed_product<2>, limit>(),
                    widest<&packed_product<3>, limit>(),
                    widest<&packed_product<4>, limit>()}[dimension - 1];
}

}  // namespace

AffineMaps::AffineMaps(Groups rows, int dimension, bool symmetric)
    : rows_(std::move(rows)),
      dimension_(dimension),
      packed_(packs(dimension, symmetric)),
      size_(rows_.even() ? numbers_in_map(rows_.size(0), dimension, symmetric) : 0),
      values_(start(rows_.count())) {
  if (all_square()) product_ = packed_ ? packed_product_for(dimension) : combination_for(dimension);
}

double AffineMaps::bytes(int rows, int dimension, bool symmetric) {
  return sizeof(double) * static_cast<double>(numbers_in_map(rows, dimension, symmetric));
}

void AffineMaps::pack(const Room& room, std::size_t node) {
  double* map = &values_[start(node)];
  for (int i = 0; i < dimension_; ++i) {
    map[i] = room[i];
    for (int j = 0; j <= i; ++j)
      map[packed_place(dimension_, i, j)] = room[(i + 1) * block_size + j];
  }
}

AffineMap AffineMaps::unpack(std::size_t node, Room& room) const {
  const double* map = &values_[start(node)];
  room = {};
  for (int i = 0; i < dimension_; ++i) {
    room[i] = map[i];
    for (int j = 0; j < dimension_; ++j) {
      room[(i + 1) * block_size + j] = map[packed_place(dimension_, i, j)];
    }
  }
  return view(room.data(), dimension_);
}

void AffineMaps::apply_any(std::size_t node, const double* x, double* out) const {
  const auto [offset, matrix] = view(&values_[start(node)], rows(node));
  add_product(kernels_, matrix, x, offset, out);
}

}  // namespace consensim::problems
