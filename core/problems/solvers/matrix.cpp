#include <array>

#include <consensim/core/numbers/accumulator.hpp>
#include <consensim/core/problems/solvers/matrix.hpp>

namespace consensim::problems {
namespace {

// Combines `Blocks` blocks of each row, with the sums in registers. Adding `start` last keeps the
// rounding error of a sum over many chunks small.
template <int Blocks, int Width>
[[gnu::always_inline]] inline void combine_tile(const double* row, int rows, std::ptrdiff_t stride,
                                                const double* factors, const double* start,
                                                double* out) {
  Accumulator<Blocks * block_size, Width> sums;
  for (int i = 0; i < rows; ++i, row += stride) sums.add(row, factors[i]);
  if (start != nullptr) sums.add(start);
  sums.store(out);
}

// Combines whole tiles from `column` on, and then narrower ones.
template <int Blocks, int Width>
[[gnu::always_inline]] inline void combine_from(int column, Matrix a, const double* factors,
                                                const double* start, double* out) {
  for (; column + Blocks * block_size <= a.stride(); column += Blocks * block_size) {
    combine_tile<Blocks, Width>(a.data + column, a.rows, a.stride(), factors,
                                start == nullptr ? nullptr : start + column, out + column);
  }
  if constexpr (Blocks > 1) combine_from<Blocks / 2, Width>(column, a, factors, start, out);
}

// For rows of this many blocks, or with 0 of any number.
template <int Blocks>
struct Combine {
  template <int Width>
  [[gnu::always_inline]] static void run(Matrix a, const double* factors, const double* start,
                                         double* out) {
    if constexpr (Blocks > 0) {
      combine_tile<Blocks, Width>(a.data, a.rows, Blocks * block_size, factors, start, out);
    } else {
      combine_from<std::min(2 * Width, 8), Width>(0, a, factors, start, out);
    }
  }
};

[[gnu::always_inline]] inline void multiply_entries(const double* x, const double* y, int dimension,
                                                    double* out) {
  for (int j = 0; j < dimension; j += block_size) {
    Block{Block::load(x + j).lanes * Block::load(y + j).lanes}.store(out + j);
  }
}

template <int Height>
[[gnu::always_inline]] inline void project_tile(const double* row, std::ptrdiff_t stride,
                                                const double* x, double* out) {
  std::array<Block, Height> sums{};
  for (std::ptrdiff_t j = 0; j < stride; j += block_size) {
    const Block part = Block::load(x + j);
#pragma GCC unroll 4
    for (int i = 0; i < Height; ++i) {
      sums[i].lanes += Block::load(row + i * stride + j).lanes * part.lanes;
    }
  }
#pragma GCC unroll 4
  for (int i = 0; i < Height; ++i) out[i] = sums[i].sum();
}

[[gnu::always_inline]] inline void project_rows(Matrix a, const double* x, double* out) {
  int i = 0;
  for (; i + 4 <= a.rows; i += 4) project_tile<4>(a.row(i), a.stride(), x, out + i);
  for (; i < a.rows; ++i) project_tile<1>(a.row(i), a.stride(), x, out + i);
}

}  // namespace

Combination combination_for(int dimension) {
  // On short rows AVX-512 is no quicker, and its loads often straddle two cache lines.
  return for_rows_of<Combine, InstructionSet::avx2>(dimension);
}

Kernels::Kernels(int dimension)
    : dimension_(dimension),
      combine_(combination_for(dimension)),
      entrywise_(widest<&multiply_entries, InstructionSet::avx2>()),
      project_(widest<&project_rows, InstructionSet::avx2>()) {}

void Kernels::through(Matrix a, const double* x, double sign, const double* start,
                      double* out) const {
  std::array<double, chunk_rows> products;
  for (int first = 0; first < a.rows; first += chunk_rows) {
    const Matrix chunk = a.chunk(first);
    project(chunk, x, products.data());
    for (int i = 0; i < chunk.rows; ++i) products[i] *= sign;
    combine(chunk, products.data(), first == 0 ? start : out, out);
  }
}

void Kernels::add_gram(Matrix a, const double* weights, double* gram) const {
  std::array<double, chunk_rows> column;
  for (int j = 0; j < a.dimension; ++j, gram += a.stride()) {
    for (int i = 0; i < a.rows; ++i) {
      column[i] = a.row(i)[j] * (weights == nullptr ? 1 : weights[i]);
    }
    combine(a, column.data(), gram, gram);
  }
}

}  // namespace consensim::problems
