// Pushes the point away from the optimum and lets conjugate gradients pull it back. They leave
// alone the part of the push that has no curvature, so either the push vanishes or what is left of
// it is a flat direction.
#include <algorithm>
#include <cmath>

#include <consensim/core/numbers/random.hpp>
#include <consensim/core/problems/optimum/uniqueness.hpp>

namespace consensim::problems {
namespace {

// Works in units that give the Hessian a diagonal of ones.
class FlatSearch {
 public:
  FlatSearch(LossSum& sum, double l2)
      : sum_(sum),
        l2_(l2),
        dimension_(sum.data().dimension()),
        kernels_(dimension_),
        vectors_(6, dimension_),
        unit_(vectors_[0]),
        push_(vectors_[1]),
        residual_(vectors_[2]),
        search_(vectors_[3]),
        product_(vectors_[4]),
        scaled_(vectors_[5]) {}

  Flatness run(const ColumnSizes& sizes, const std::vector<Freedom>& freedoms, double side) {
    for (int j = 0; j < dimension_; ++j) {
      const auto [down, up] = freedoms[j];
      unit_[j] = down || up ? 1 / std::sqrt(sizes.diagonal[j % sizes.diagonal.size()] + l2_) : 0;
      push_[j] = (1 + Stream().uniform(j)) * (down && up ? side : up ? 1 : down ? -1 : 0);
    }
    // A flat direction counts only if each coordinate may go its way. Others are held, for a new
    // try.
    while (true) {
      if (const Flatness flatness = pull_back(); flatness != Flatness::found) return flatness;
      const double noise = 1e-6 * norm(push_);
      bool allowed = true;
      for (int j = 0; j < dimension_; ++j) {
        if (std::abs(push_[j]) <= noise || (push_[j] > 0 ? freedoms[j].up : freedoms[j].down))
          continue;
        unit_[j] = push_[j] = 0;
        allowed = false;
      }
      if (allowed) return Flatness::found;
    }
  }

 private:
  void multiply(ConstVector direction, Vector out) {
    kernels_.entrywise(unit_.data(), direction.data(), scaled_.data());
    out = l2_ * scaled_;
    sum_.add_product(scaled_.data(), out.data());
    kernels_.entrywise(unit_.data(), out.data(), out.data());
  }

  Flatness pull_back() {
    constexpr double flat = 1e-13;
    multiply(push_, product_);
    search_ = residual_ = -product_;
    double size = squared_norm(residual_);
    for (int step = 0; step < 20'000; ++step) {
      const double left = squared_norm(push_);
      if (left < 1e-10) return Flatness::none;
      if (std::abs(dot(push_, residual_)) <= flat * left && size <= flat * left)
        return Flatness::found;
      multiply(search_, product_);
      const double length = size / dot(search_, product_);
      if (!(length > 0 && length < infinity)) return Flatness::found;
      push_ += length * search_;
      residual_ -= length * product_;
      const double before = size;
      size = squared_norm(residual_);
      search_ = residual_ + (size / before) * search_;
    }
    return Flatness::unknown;
  }

  LossSum& sum_;
  double l2_;
  int dimension_;
  Kernels kernels_;
  Rows vectors_;
  Vector unit_;  // 0 for a coordinate that is held
  Vector push_, residual_, search_, product_, scaled_;
};

}  // namespace

Flatness find_flatness(LossSum& sum, const ColumnSizes& sizes, double l2,
                       const std::vector<Freedom>& freedoms) {
  if (l2 > 1e-11 * std::ranges::max(sizes.diagonal)) return Flatness::none;
  bool one_sided = false;
  for (std::size_t j = 0; j < freedoms.size(); ++j) {
    const auto [down, up] = freedoms[j];
    if ((down || up) && sizes.diagonal[j % sizes.diagonal.size()] + l2 == 0) return Flatness::found;
    one_sided = one_sided || down != up;
  }
  // Any flat direction leans towards one of the two pushes.
  FlatSearch search(sum, l2);
  const Flatness first = search.run(sizes, freedoms, 1);
  return first == Flatness::none && one_sided ? search.run(sizes, freedoms, -1) : first;
}

}  // namespace consensim::problems
