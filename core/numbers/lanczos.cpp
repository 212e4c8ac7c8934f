#include <algorithm>
#include <cmath>
#include <numeric>

#include <consensim/core/numbers/lanczos.hpp>

namespace consensim::spectrum {
namespace {

double inner(const Values& a, const Values& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// Scales to length 1, and returns the length that it had.
double normalise(Values& values, bool centred) {
  if (centred) {
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / values.size();
    for (double& value : values) value -= mean;
  }
  const double length = std::sqrt(inner(values, values));
  if (length > 0) {
    for (double& value : values) value /= length;
  }
  return length;
}

// The operator as seen from the vectors so far. The last of `beside` leads out of them.
struct Tridiagonal {
  Values diagonal;
  Values beside;

  // Eliminates shift I - T from the last row up. Succeeds when `shift` is above every eigenvalue.
  bool factorise(double shift, Values& pivots) const {
    double carried = 0;
    for (std::size_t i = diagonal.size(); i-- > 0;) {
      pivots[i] = shift - diagonal[i] - carried;
      if (pivots[i] <= 0) return false;
      if (i > 0) carried = beside[i - 1] * beside[i - 1] / pivots[i];
    }
    return true;
  }

  Eigenvalue largest() const {
    Values pivots(diagonal.size());
    double low = std::ranges::max(diagonal);
    double high = low + 1e-9 * std::abs(low) + 3 * std::ranges::max(beside);
    for (int step = 0; step < 100; ++step) {
      const double middle = (low + high) / 2;
      if (middle == low || middle == high) break;
      (factorise(middle, pivots) ? high : low) = middle;
    }
    factorise(high, pivots);
    // The eigenvector, entry by entry; the residual is what its last entry leaks.
    double entry = 1;
    double squares = 1;
    for (std::size_t i = 1; i < diagonal.size(); ++i) {
      entry *= beside[i - 1] / pivots[i];
      squares += entry * entry;
    }
    return {low, beside.back() * entry / std::sqrt(squares)};
  }
};

}  // namespace

Eigenvalue lanczos(const Operator& apply, Values start, const Search& search) {
  Values current = std::move(start);
  normalise(current, search.centred);
  Values previous(current.size());
  Values next(current.size());
  Tridiagonal seen;
  for (int step = 1, next_test = 1;; ++step) {
    apply(current, next);
    const double along = inner(current, next);
    const double back = step == 1 ? 0 : seen.beside.back();
    for (std::size_t i = 0; i < next.size(); ++i) {
      next[i] -= along * current[i] + back * previous[i];
    }
    const double onward = normalise(next, search.centred);
    seen.diagonal.push_back(along);
    seen.beside.push_back(onward);
    // When little leads onward the vectors so far hold the answer, and the next would be noise.
    if (step == next_test || step >= search.steps || onward <= 1e-6 * std::abs(along)) {
      const Eigenvalue found = seen.largest();
      if (step >= search.steps || found.error <= search.tolerance * std::abs(found.value)) {
        return found;
      }
      next_test = step + 1 + step / 16;
    }
    previous.swap(current);
    current.swap(next);
  }
}

}  // namespace consensim::spectrum
