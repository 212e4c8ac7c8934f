#include <array>

#include <consensim/core/numbers/wide.hpp>
#include <consensim/core/problems/rows/products.hpp>

namespace consensim::problems {
namespace {

// A matrix or its transpose.
struct Strided {
  const double* data;
  int rows;
  int columns;
  std::ptrdiff_t row_step;
  std::ptrdiff_t column_step;
};

// Each kernel has `run<Blocks>`, which does that many blocks of each row of `b` and `out`.
template <class Kernel, class Left>
[[gnu::always_inline]] inline void across_width(Left a, const double* b, int width, double* out) {
  int done = 0;
  for (; done + 3 * block_size <= width; done += 3 * block_size) {
    Kernel::template run<3>(a, b + done, width, out + done);
  }
  if (width - done == 2 * block_size) Kernel::template run<2>(a, b + done, width, out + done);
  if (width - done == block_size) Kernel::template run<1>(a, b + done, width, out + done);
}

[[gnu::always_inline]] inline void add_block(const Block& block, double* to) {
  Block{Block::load(to).lanes + block.lanes}.store(to);
}

struct DenseProduct {
  // With the sums in registers.
  template <int Height, int Blocks>
  [[gnu::always_inline]] static void tile(const Strided& a, int row, const double* b,
                                          std::ptrdiff_t width, double* out) {
    std::array<std::array<Block, Blocks>, Height> sums{};
    const double* left = a.data + row * a.row_step;
    for (int k = 0; k < a.columns; ++k, left += a.column_step, b += width) {
#pragma GCC unroll 4
      for (int i = 0; i < Height; ++i) {
#pragma GCC unroll 3
        for (int j = 0; j < Blocks; ++j) {
          sums[i][j].lanes += Block::load(b + j * block_size).lanes * left[i * a.row_step];
        }
      }
    }
#pragma GCC unroll 4
    for (int i = 0; i < Height; ++i) {
#pragma GCC unroll 3
      for (int j = 0; j < Blocks; ++j)
        add_block(sums[i][j], out + (row + i) * width + j * block_size);
    }
  }

  template <int Blocks>
  [[gnu::always_inline]] static void run(const Strided& a, const double* b, int width,
                                         double* out) {
    int row = 0;
    for (; row + 4 <= a.rows; row += 4) tile<4, Blocks>(a, row, b, width, out);
    for (; row < a.rows; ++row) tile<1, Blocks>(a, row, b, width, out);
  }
};

struct SparseProduct {
  template <int Blocks>
  [[gnu::always_inline]] static void run(SparseRow a, const double* b, std::size_t width,
                                         double* out) {
    std::array<Block, Blocks> sums{};
    for (int k = 0; k < a.size; ++k) {
      const double* line = b + a.columns[k] * width;
#pragma GCC unroll 3
      for (int j = 0; j < Blocks; ++j) {
        sums[j].lanes += Block::load(line + j * block_size).lanes * a.values[k];
      }
    }
#pragma GCC unroll 3
    for (int j = 0; j < Blocks; ++j) add_block(sums[j], out + j * block_size);
  }
};

struct SparseSpread {
  template <int Blocks>
  [[gnu::always_inline]] static void run(SparseRow a, const double* b, std::size_t width,
                                         double* out) {
    std::array<Block, Blocks> factors;
#pragma GCC unroll 3
    for (int j = 0; j < Blocks; ++j) factors[j] = Block::load(b + j * block_size);
    for (int k = 0; k < a.size; ++k) {
      double* line = out + a.columns[k] * width;
      const double value = a.values[k];
#pragma GCC unroll 3
      for (int j = 0; j < Blocks; ++j) add_block({factors[j].lanes * value}, line + j * block_size);
    }
  }
};

// AVX-512 has twice the registers, which the tiles need.
void add_dense_product(const Strided& a, const double* b, int width, double* out) {
  static const auto kernel = widest<&across_width<DenseProduct, Strided>>();
  kernel(a, b, width, out);
}

}  // namespace

void add_matrix_product(Matrix a, const double* b, int width, double* out) {
  add_dense_product({a.data, a.rows, a.dimension, a.stride(), 1}, b, width, out);
}

void add_transposed_product(Matrix a, const double* b, int width, double* out) {
  add_dense_product({a.data, a.dimension, a.rows, 1, a.stride()}, b, width, out);
}

void add_matrix_product(SparseRow a, const double* b, int width, double* out) {
  static const auto kernel =
      widest<&across_width<SparseProduct, SparseRow>, InstructionSet::avx2>();
  kernel(a, b, width, out);
}

void add_transposed_product(SparseRow a, const double* b, int width, double* out) {
  static const auto kernel = widest<&across_width<SparseSpread, SparseRow>, InstructionSet::avx2>();
  kernel(a, b, width, out);
}

}  // namespace consensim::problems
