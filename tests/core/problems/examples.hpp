// Builds problems from JSON text, for the tests of this folder.
#pragma once

#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <consensim/core/numbers/rows.hpp>
#include <consensim/core/problems/plan.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/resolve.hpp>

namespace consensim::testing {

using Numbers = std::vector<double>;

// Huber regression with a `width`, and Poisson regression.
const std::vector<CustomLoss>& example_losses();

// `bowl`, whose row costs (1 + target) |x - row|^2 / 2. It starts at 1, and predicts x[0].
const std::vector<CustomCost>& example_costs();

// Random rows with about `per_row` entries, whose classes from 0 on depend a little on them. The
// first column is never 0, and has a large mean.
std::string libsvm_text(int rows, int columns, int per_row, int classes);
// `keys` are those of the problem, and `data_keys` any more of its data.
std::shared_ptr<const Problem> file_problem(const std::string& path, const std::string& keys,
                                            const std::string& data_keys, NodeId nodes);

ProblemPlan plan_of(const Value& problem, NodeId nodes);
std::shared_ptr<const Problem> problem_of(const Value& problem, NodeId nodes, int trial = 0);
// Single quotes stand for double ones.
Value json(std::string text);
// A problem of this type with inline nodes, and `keys` such as "'l1': 2" besides.
std::shared_ptr<const Problem> inline_problem(const std::string& type, const std::string& nodes,
                                              const std::string& keys = "");

// One padded vector.
Rows padded_row(const Numbers& values);
Numbers numbers_of(ConstVector vector);
void check_close(ConstVector actual, const Numbers& expected, double tolerance);

}  // namespace consensim::testing
