#include <array>
#include <cmath>

#include <fmt/format.h>

#include <consensim/core/problems/regularisation.hpp>
#include <consensim/core/problems/sources/source.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim::problems {
namespace {

// Products of a few such numbers must not overflow.
constexpr double largest_value = 1e30;

}  // namespace

Regularisation::Regularisation(const Settings& problem, NodeId nodes, Notes& notes) {
  terms_.l2 = problem["l2"].real();
  mean_ = problem["weight"].value().is_text();
  weight_ = mean_ ? 1 : problem["weight"].real();
  if (weight_ < 1 / largest_value) problem["weight"].refuse("it must be at least 1e-30");
  const Settings l1 = problem["l1"];
  if (l1.value().is_list()) {
    terms_.l1 = l1.reals();
    if (terms_.l1.size() != nodes) {
      l1.refuse(
          fmt::format("it has {} numbers, but the topology has {} nodes", terms_.l1.size(), nodes));
    }
  } else {
    l1_law_ = read_non_negative(l1, notes);
  }
  if (!problem.has("box")) return;
  const std::vector<double> box = problem["box"].reals();
  terms_.low = box[0];
  terms_.high = box[1];
  if (terms_.low > terms_.high) problem["box"].refuse("the low end must come first");
}

void Regularisation::apply(Stream stream, Data& data) const {
  data.terms = terms_;
  data.weight = weight_;
  data.mean = mean_;
  for (NodeId node = 0; mean_ && !data.rows.groups().even() && node < data.nodes(); ++node) {
    data.row_weights.insert(data.row_weights.end(), data.rows.groups().size(node),
                            data.weight_of(node));
  }
  if (l1_law_.constant() == 0.0) return;
  data.terms.l1.resize(data.nodes());
  l1_law_.sample(stream.child("l1"), data.terms.l1);
}

void check_sizes(const Data& data, const std::string& place) {
  const auto check = [&](std::span<const double> values, std::string_view key) {
    for (const double value : values) {
      if (std::abs(value) <= largest_value) continue;
      throw InputError(member_place(place, key),
                       fmt::format("the value {} is too large; at most 1e30 is allowed", value));
    }
  };
  check(data.rows.values(), "data");
  check(data.numbers, "data");
  check(data.terms.l1, "l1");
  check(std::array{data.terms.l2}, "l2");
  check(std::array{data.weight}, "weight");
  check(std::array{data.terms.at(0).clamp(0)}, "box");
}

}  // namespace consensim::problems
