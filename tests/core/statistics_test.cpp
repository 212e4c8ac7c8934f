#include <cmath>

#include <doctest/doctest.h>

#include <consensim/core/numbers/distribution.hpp>
#include <consensim/core/numbers/statistics.hpp>

namespace consensim {
namespace {

using doctest::Approx;
using Values = std::vector<double>;

TEST_CASE("the median is the middle value, or halfway between two") {
  CHECK(median({5, 1, 3}) == 3);
  CHECK(median({4, 1, 10, 2}) == 3);
  CHECK(median({1e308, 1e308}) == 1e308);
}

TEST_CASE("the interval of a mean agrees with tables of Student's t") {
  const Estimate five = mean_interval(Values{1, 2, 3, 4, 5});
  CHECK(five.value == 3);
  CHECK(*five.high == Approx(3 + 2.776445 * std::sqrt(0.5)));
  CHECK(*five.low == Approx(3 - 2.776445 * std::sqrt(0.5)));
  CHECK_FALSE(mean_interval(Values{7}).low);
  CHECK(mean_interval(Values{0.1, 0.1, 0.1}).high == 0.1);
}

TEST_CASE("95% of intervals hold the true mean") {
  int hits = 0;
  Values sample(4);
  for (int i = 0; i < 4000; ++i) {
    Distribution::standard_normal().sample(Stream(1).child(i), sample);
    const Estimate mean = mean_interval(sample);
    if (*mean.low < 0 && *mean.high > 0) ++hits;
  }
  CHECK(std::abs(hits - 3800) < 4 * std::sqrt(4000 * 0.95 * 0.05));
}

TEST_CASE("a paired ratio is a geometric mean") {
  const Estimate ratio = *paired_ratio(Values{2, 80}, Values{1, 10});
  CHECK(ratio.value == Approx(4));
  CHECK(*ratio.high == Approx(4 * std::pow(2, 12.706205)));
  CHECK(paired_ratio(Values{0, 3}, Values{0, 3})->high == 1);
  CHECK_FALSE(paired_ratio(Values{0, 3}, Values{1, 3}));
  CHECK_FALSE(paired_ratio(Values{1}, Values{0}));
  CHECK_FALSE(paired_ratio({}, {}));
}

}  // namespace
}  // namespace consensim
