#include <algorithm>
#include <utility>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/core/problems/optimum/fit.hpp>
#include <consensim/core/problems/optimum/flaw.hpp>

namespace consensim::problems {
namespace {

// Then the loss falls for ever as that feature's weight grows. A rare feature often does this.
bool some_feature_favours_one_class(const Data& data) {
  if (!data.rows.offset().empty()) return false;
  constexpr int raises = 1, lowers = 2;
  std::vector<int> effects(data.rows.dimension());
  for (std::size_t row = 0; row < data.numbers.size(); ++row) {
    const auto [columns, values, size] = data.rows.stored(row);
    for (int k = 0; k < size; ++k) {
      if (values[k] != 0)
        effects[columns[k]] |= values[k] * data.numbers[row] > 0 ? raises : lowers;
    }
  }
  return std::ranges::any_of(effects,
                             [](int effect) { return effect == raises || effect == lowers; });
}

}  // namespace

std::string evident_flaw(const Data& data, const RowLoss& loss) {
  if (data.terms.l2 > 0 || !data.terms.total().none() || fits_directly(data)) return "";
  if (data.classes > 0) {
    return "adding one vector to the weights of every class changes nothing, so the minimiser is "
           "not unique";
  }
  if (&loss == logistic_loss().get() && some_feature_favours_one_class(data)) {
    return "the classes are separable, at least in part (some feature only ever points to one of "
           "them), so the loss has no finite minimiser";
  }
  const bool wide = std::cmp_less(data.rows.groups().rows(), data.dimension());
  return wide ? describe_flaw({.wide = true}) : "";
}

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
