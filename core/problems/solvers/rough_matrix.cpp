#include <array>

#include <consensim/core/numbers/accumulator.hpp>
#include <consensim/core/problems/solvers/rough_matrix.hpp>

namespace consensim::problems {
namespace {

// Four of the widest registers, so that their additions do not wait for each other.
constexpr int panel_columns = 64;

std::size_t numbers_in_panels(std::size_t dimension) {
  return (dimension + panel_columns - 1) / panel_columns * panel_columns * dimension;
}

struct PanelProduct {
  template <int Width>
  [[gnu::always_inline]] static void run(const float* entry, ConstVector x, Vector out) {
    using Register [[gnu::vector_size(8 * Width)]] = float;
    constexpr int lanes = 2 * Width;
    for (int first = 0; first < x.size(); first += panel_columns) {
      Register sums[panel_columns / lanes] = {};  // NOLINT(*-c-arrays): a template loses the width
      for (int i = 0; i < x.size(); ++i) {
        const auto factor = static_cast<float>(x[i]);
#pragma GCC unroll 16
        for (Register& sum : sums) {
          sum += *reinterpret_cast<const Register*>(entry) * factor;
          entry += lanes;
        }
      }
      const auto numbers = std::bit_cast<std::array<float, panel_columns>>(sums);
      std::copy_n(numbers.begin(), std::min(panel_columns, x.size() - first), &out[first]);
    }
  }
};

}  // namespace

RoughMatrix::RoughMatrix(Matrix symmetric) : panels_(numbers_in_panels(symmetric.rows)) {
  float* line = panels_.data();
  for (int first = 0; first < symmetric.rows; first += panel_columns) {
    for (int i = 0; i < symmetric.rows; ++i, line += panel_columns) {
      std::copy_n(symmetric.row(i) + first, std::min(panel_columns, symmetric.rows - first), line);
    }
  }
}

double RoughMatrix::bytes(int dimension) {
  return sizeof(float) * static_cast<double>(numbers_in_panels(dimension));
}

void RoughMatrix::multiply(ConstVector x, Vector out) const {
  static const auto product = for_widest_registers<PanelProduct>();
  product(panels_.data(), x, out);
}

}  // namespace consensim::problems
