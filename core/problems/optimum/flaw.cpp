#include <consensim/core/error.hpp>
#include <consensim/core/problems/optimum/flaw.hpp>

namespace consensim::problems {

std::string describe_flaw(const FlatOptimum& found) {
  const bool classes = found.classifies && found.faded_rows;
  const std::string outcome = found.penalty || found.l2
                                  ? ", so the loss is too flat to single out a minimiser"
                                  : ", so the loss has no finite minimiser";
  if (classes && found.separates()) return "the classes are separable" + outcome;
  if (!found.faded_rows || found.collinear()) {
    return std::string("the features are collinear") +
           (found.wide ? " (there are more of them than rows)" : "") +
           (found.l2 ? " and l2 is lost in rounding" : "") + ", so the minimiser is not unique";
  }
  if (classes) {
    return "the classes are quasi-separable (a plane parts them but for rows that lie on it)" +
           outcome;
  }
  return "the loss is flat in some direction, so the minimiser is not unique or not finite";
}

void fail_to_fit() {
  throw SolverError(
      "the centralised optimum could not be found to full accuracy; standardize the features or "
      "set a larger l2");
}

}  // namespace consensim::problems
