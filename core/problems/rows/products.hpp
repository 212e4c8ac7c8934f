// Products of rows of features with a matrix, for models that have several outputs. The other two
// matrices are `width` numbers across, which is whole blocks. Sums have one order everywhere.
#pragma once

#include <consensim/core/numbers/sparse_rows.hpp>
#include <consensim/core/problems/solvers/matrix.hpp>

namespace consensim::problems {

// out += A B, and out += A'B.
void add_matrix_product(Matrix a, const double* b, int width, double* out);
void add_transposed_product(Matrix a, const double* b, int width, double* out);

// The same where A is one sparse row.
void add_matrix_product(SparseRow a, const double* b, int width, double* out);
void add_transposed_product(SparseRow a, const double* b, int width, double* out);

}  // namespace consensim::problems
