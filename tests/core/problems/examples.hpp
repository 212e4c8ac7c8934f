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
