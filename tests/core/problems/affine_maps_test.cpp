#include <doctest/doctest.h>

#include <consensim/core/numbers/random.hpp>
#include <consensim/core/problems/solvers/affine_maps.hpp>

namespace consensim::testing {
namespace {

using problems::AffineMaps;

TEST_CASE("a packed map has the same entries and products as a plain one") {
  constexpr std::size_t nodes = 20;
  for (int dimension = 1; dimension <= 5; ++dimension) {
    const problems::Groups squares(nodes, [&](std::size_t) { return dimension; });
    AffineMaps packed(squares, dimension, /*symmetric=*/true);
    AffineMaps plain(squares, dimension, /*symmetric=*/false);
    for (std::size_t node = 0; node < nodes; ++node) {
      const Stream draws(node);
      const auto fill = [&](double* offset, double* matrix) {
        for (int i = 0; i < dimension; ++i) {
          offset[i] = draws.uniform(i);
          for (int j = 0; j < dimension; ++j) {
            matrix[i * padded(dimension) + j] = draws.child(i + j).uniform(i * j) - 0.5;
          }
        }
      };
      packed.set(node, fill);
      plain.set(node, fill);
    }
    for (std::size_t node = 0; node < nodes; ++node) {
      AffineMaps::Room room;
      const problems::AffineMap expected = plain.get(node, room);
      const problems::AffineMap map = packed.get(node, room);
      CHECK(std::equal(map.offset, map.offset + padded(dimension), expected.offset));
      CHECK(std::equal(map.matrix.data, map.matrix.row(dimension), expected.matrix.data));

      Rows x(1, dimension);
      for (int j = 0; j < dimension; ++j) x[0][j] = Stream(node).child("x").uniform(j);
      Rows from_packed(1, dimension);
      Rows from_plain(1, dimension);
      packed.apply(node, x.data(), from_packed.data());
      plain.apply(node, x.data(), from_plain.data());
      CHECK(from_packed == from_plain);
    }
  }
}

}  // namespace
}  // namespace consensim::testing
