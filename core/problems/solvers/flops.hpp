// What each operation of a solver counts as. docs/work.md states these formulas to users.
//
// They give the arithmetic that an operation needs, to its leading term. Padding, and the zeros of
// data or of a triangle, are multiplied here only because that is faster, and are not counted.
#pragma once

#include <cstdint>

namespace consensim::problems::flops {

// Passes over vectors of d entries.
constexpr std::int64_t add_scaled(std::int64_t d) { return 2 * d; }
constexpr std::int64_t penalty(std::int64_t d) { return 2 * d; }
constexpr std::int64_t distance_pass(std::int64_t d) { return 6 * d; }
// The residuals, slopes and tests of one step of Newton's method or of the active set.
constexpr std::int64_t solver_step(std::int64_t d) { return 20 * d; }
// Those of one step of conjugate gradients, beside its product with the rows.
constexpr std::int64_t conjugate_step(std::int64_t d) { return 12 * d; }

// A symmetric matrix of k rows.
constexpr std::int64_t square_product(std::int64_t k) { return 2 * k * k; }
// Cholesky's factor, and the inverse of that triangle.
constexpr std::int64_t square_factor(std::int64_t k) { return 2 * k * k * k / 3; }
constexpr std::int64_t inverse_from_factor(std::int64_t k) { return k * k * k / 3; }

// A matrix B'B that is held as B, of m rows and d columns.
constexpr std::int64_t root_product(std::int64_t m, std::int64_t d) { return 4 * m * d; }
// Gram and Schmidt's process, twice.
constexpr std::int64_t root_factor(std::int64_t m, std::int64_t d) { return 4 * m * m * d; }

// The weighted derivatives of one row's loss.
inline constexpr int squared_loss = 2;
inline constexpr int other_loss = 20;  // about an exponential and a division

}  // namespace consensim::problems::flops
