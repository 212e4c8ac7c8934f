// Random streams, portable functions and the laws built on them.
#include <unordered_map>

#include <doctest/doctest.h>

#include <consensim/core/numbers/distribution.hpp>
#include <consensim/core/numbers/largest_draw.hpp>
#include <consensim/core/numbers/math.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/resolve.hpp>

#include "support/refusal.hpp"
#include "support/samples.hpp"

namespace consensim::testing {
namespace {

Distribution law(std::string_view json, Quantity quantity = Quantity::duration) {
  Notes notes;
  const Value resolved = resolve(parse_json(json), distribution_type(quantity), "delay");
  return read_distribution(Settings(resolved, "delay"), quantity, notes);
}

double normal_below(double x) { return std::erfc(-x / std::sqrt(2.0)) / 2; }

double units_apart(double value, long double exact) {
  const double size = std::abs(static_cast<double>(exact));
  return static_cast<double>(std::abs(value - exact) / (std::nextafter(size, 1e308) - size));
}

TEST_CASE("a stream is SplitMix64") {
  // The generator's published first outputs for the seed 1234567.
  const Stream stream(1234567);
  CHECK(stream.bits(0) == 6457827717110365317ULL);
  CHECK(stream.bits(1) == 3203168211198807973ULL);
  CHECK(stream.skip(2).bits(0) == 9817491932198370423ULL);
  CHECK(to_uniform(0) > 0);
  CHECK(to_uniform(~0ULL) < 1);
}

// The first 31 bits of two draws, by which AVX2 searches, are seldom equal. So the last case finds
// such a pair, and leaves only those two.
TEST_CASE("the largest draw is that of a plain search") {
  Random random{Stream(3)};
  for (std::uint32_t count = 0; count < 400; ++count) {
    const Stream stream(random.bits());
    const std::uint64_t one_in = 1 + random.below(count + 1);
    std::vector<std::int8_t> masks(count + 1);
    std::uint64_t of_all = 0;
    std::uint64_t of_some = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
      masks[i] = random.below(one_in) == 0 ? -1 : 0;
      of_all = std::max(of_all, stream.bits(i));
      if (masks[i] != 0) of_some = std::max(of_some, stream.bits(i));
    }
    CHECK(largest_draw(stream, count) == of_all);
    CHECK(largest_draw(stream, count, masks.data()) == of_some);
  }

  constexpr std::uint32_t many = 1 << 18;
  const Stream stream(1);
  std::unordered_map<std::uint64_t, std::uint32_t> seen;
  int pairs = 0;
  for (std::uint32_t i = 0; i < many; ++i) {
    const auto [earlier, is_new] = seen.emplace(stream.bits(i) >> 33, i);
    if (is_new) continue;
    std::vector<std::int8_t> masks(many);
    masks[i] = masks[earlier->second] = -1;
    CHECK(largest_draw(stream, many, masks.data()) ==
          std::max(stream.bits(i), stream.bits(earlier->second)));
    ++pairs;
  }
  CHECK(pairs > 8);
}

TEST_CASE("the portable functions are as accurate as they say") {
  Random random{Stream(1)};
  for (int i = 0; i < 20'000; ++i) {
    const double u = random.uniform();
    const double x = std::ldexp(u, static_cast<int>(random.below(200)) - 100);
    REQUIRE(units_apart(math::log(u), std::log(static_cast<long double>(u))) <= 1);
    REQUIRE(units_apart(math::log(x), std::log(static_cast<long double>(x))) <= 1);
    const double power = (u - 0.5) * (i % 2 == 0 ? 1400 : 3);
    REQUIRE(units_apart(math::exp(power), std::exp(static_cast<long double>(power))) <= 2);
    const double share = std::pow(u, 1 + i % 12);
    REQUIRE(normal_below(math::normal_quantile(share)) ==
            doctest::Approx(share).epsilon(1e-12).scale(0));
  }
  CHECK(math::log(1) == 0);
  CHECK(math::exp(-1000) == 0);
  CHECK(std::isinf(math::exp(1000)));
}

TEST_CASE("each law fits its distribution function, singly and in bulk") {
  const auto check = [](std::string_view json, const std::function<double(double)>& below) {
    INFO(std::string(json));
    const Distribution distribution = law(json);
    const Stream stream = Stream(3).child(json);
    Sample sample(20'003);
    distribution.sample(stream, sample);
    for (std::size_t i = 0; i < sample.size(); i += 7)
      REQUIRE(sample[i] == distribution.sample(stream.bits(i)));
    std::vector<std::uint64_t> bits(101);
    for (std::size_t i = 0; i < bits.size(); ++i) bits[i] = stream.bits(i);
    Sample from_bits(bits.size());
    distribution.sample(bits, from_bits);
    CHECK(std::equal(from_bits.begin(), from_bits.end(), sample.begin()));
    CHECK(fit_score(sample, [&](double t) { return below(t / 1e6); }) < fit_limit);
    CHECK(below(distribution.median() / 1e6) == doctest::Approx(0.5).epsilon(0.05));
    for (std::size_t i = 1; distribution.monotone() && i < 2000; ++i) {
      REQUIRE((stream.bits(i - 1) < stream.bits(i)) == (sample[i - 1] < sample[i]));
    }
  };
  check(R"({"type": "uniform", "min": "1ms", "max": "5ms"})", [](double t) { return (t - 1) / 4; });
  check(R"({"type": "exponential", "mean": "2ms"})", [](double t) { return 1 - std::exp(-t / 2); });
  check(R"({"type": "normal", "mean": "1ms", "stddev": "2ms"})", [](double t) {
    return (normal_below((t - 1) / 2) - normal_below(-0.5)) / normal_below(0.5);
  });
  check(R"({"type": "half_normal", "scale": "2ms"})",
        [](double t) { return 2 * normal_below(t / 2) - 1; });
  check(R"({"type": "lognormal", "median": "2ms", "sigma": 0.7})",
        [](double t) { return normal_below(std::log(t / 2) / 0.7); });
  check(R"({"type": "gamma", "mean": "3ms", "shape": 3})",
        [](double t) { return 1 - std::exp(-t) * (1 + t + t * t / 2); });
  check(R"({"type": "gamma", "mean": "500us", "shape": 0.5})",
        [](double t) { return std::erf(std::sqrt(t)); });
  check(R"({"type": "weibull", "scale": "2ms", "shape": 0.6})",
        [](double t) { return 1 - std::exp(-std::pow(t / 2, 0.6)); });
  check(R"({"type": "pareto", "min": "2ms", "shape": 1.5})",
        [](double t) { return 1 - std::pow(2 / t, 1.5); });
}

TEST_CASE("an empirical law gives each value its share") {
  Sample sample(30'000);
  law(R"({"type": "empirical", "values": ["7ns", "1ns", "7ns", "2ns"]})").sample(Stream(1), sample);
  double chi_square = 0;
  for (const auto& [value, expected] :
       {std::pair(1, 7500.0), std::pair(2, 7500.0), std::pair(7, 15000.0)}) {
    chi_square +=
        std::pow(static_cast<double>(std::ranges::count(sample, value)) - expected, 2) / expected;
  }
  CHECK(chi_square < 18.4);  // exceeded once in 10,000 times
}

TEST_CASE("plain numbers may be negative, and laws that make no sense are refused") {
  Sample sample(10'000);
  law(R"({"type": "normal", "mean": -1, "stddev": 2})", Quantity::number).sample(Stream(1), sample);
  CHECK(fit_score(sample, [](double x) { return normal_below((x + 1) / 2); }) < fit_limit);
  CHECK(law(R"("5ms")").constant() == 5e6);
  check_refusal([] { law(R"({"type": "uniform", "min": "2ms", "max": "1ms"})"); },
                {"delay.max", "min"});
  check_refusal([] { law(R"({"type": "empirical"})"); }, {"values", "path"});
  check_refusal([] { law(R"({"type": "exponental", "mean": "1ms"})"); },
                {"delay.type", "did you mean \"exponential\""});
}

}  // namespace
}  // namespace consensim::testing
