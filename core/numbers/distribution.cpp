#include <algorithm>
#include <cmath>
#include <vector>

#include <fmt/format.h>

#include <consensim/core/data/formats/samples.hpp>
#include <consensim/core/data/tables/table_text.hpp>
#include <consensim/core/numbers/distribution.hpp>
#include <consensim/core/numbers/math.hpp>
#include <consensim/core/numbers/wide.hpp>

namespace consensim {
namespace {

// A law given by its quantile function. Draws in bulk run the same formula in a vectorised loop.
template <class Formula>
class QuantileSampler final : public Distribution::Sampler {
 public:
  explicit QuantileSampler(Formula formula) : formula_(std::move(formula)) {}

  double sample(std::uint64_t bits) const override { return formula_(to_uniform(bits)); }
  void fill(Stream stream, std::span<double> out) const override {
    fill_(formula_, stream, out.data(), out.size());
  }
  void convert(std::span<const std::uint64_t> bits, double* out) const override {
    convert_(formula_, bits, out);
  }

 private:
  [[gnu::always_inline]] static void fill_loop(const Formula& formula, Stream stream,
                                               double* __restrict out, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) out[i] = formula(stream.uniform(i));
  }
  [[gnu::always_inline]] static void convert_loop(const Formula& formula,
                                                  std::span<const std::uint64_t> bits,
                                                  double* __restrict out) {
    for (std::size_t i = 0; i < bits.size(); ++i) out[i] = formula(to_uniform(bits[i]));
  }

  Formula formula_;
  decltype(&fill_loop) fill_ = widest<&fill_loop>();
  decltype(&convert_loop) convert_ = widest<&convert_loop, InstructionSet::avx2>();
};

template <class Formula>
Distribution from_quantile(Formula formula) {
  return Distribution(std::make_shared<QuantileSampler<Formula>>(std::move(formula)));
}

// Marsaglia and Tsang's rejection method (2000): the gamma law has no cheap quantile function.
class GammaSampler final : public Distribution::Sampler {
 public:
  GammaSampler(double mean, double shape) : scale_(mean / shape), shape_(shape) {}

  bool monotone() const override { return false; }

  double sample(std::uint64_t bits) const override {
    Random random{Stream(bits)};
    if (shape_ >= 1) return scale_ * standard(shape_, random);
    const double boosted = standard(shape_ + 1, random);
    return scale_ * boosted * math::pow(random.uniform(), 1 / shape_);
  }

  void fill(Stream stream, std::span<double> out) const override {
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = sample(stream.bits(i));
  }
  void convert(std::span<const std::uint64_t> bits, double* out) const override {
    for (std::size_t i = 0; i < bits.size(); ++i) out[i] = sample(bits[i]);
  }

 private:
  static double standard(double shape, Random& random) {
    const double d = shape - 1.0 / 3;
    const double c = 1 / std::sqrt(9 * d);
    while (true) {
      const double x = math::normal_quantile(random.uniform());
      const double root = 1 + c * x;
      if (root <= 0) continue;
      const double v = root * root * root;
      const double u = random.uniform();
      if (u < 1 - 0.0331 * (x * x) * (x * x)) return d * v;
      if (math::log(u) < x * x / 2 + d * (1 - v + math::log(v))) return d * v;
    }
  }

  double scale_;
  double shape_;
};

// Redrawing negative values gives the law of the shares above that of 0. Drawing from those
// directly keeps the law monotone.
Distribution normal_cut_at_zero(double mean, double stddev) {
  double low = 0;
  double cut = 0.5;
  for (int step = 0; step < 60; ++step) {
    const double middle = (low + cut) / 2;
    (mean + stddev * math::normal_quantile(middle) < 0 ? low : cut) = middle;
  }
  return from_quantile([=](double u) {
    return std::max(0.0, mean - stddev * math::normal_quantile((1 - cut) * (1 - u)));
  });
}

Distribution empirical(std::vector<double> values) {
  std::ranges::sort(values);
  if (values.front() == values.back()) return Distribution(values.front());
  return from_quantile([sorted = std::move(values)](double u) {
    const auto rank = static_cast<std::size_t>(u * static_cast<double>(sorted.size()));
    return sorted[std::min(rank, sorted.size() - 1)];
  });
}

Distribution custom_law(const DelayLaw& law, const Settings& settings) {
  return from_quantile([quantile = law.make(settings), name = law.declaration.name](double u) {
    const double delay = quantile(u);
    if (delay >= 0) return delay;
    throw std::domain_error(fmt::format("the law {} gave a duration of {} ns", name, delay));
  });
}

double amount(const Settings& settings, Quantity quantity) {
  if (quantity == Quantity::number) return settings.real();
  if (quantity == Quantity::speed) return settings.speed();
  return quantity == Quantity::rate ? settings.rate() : static_cast<double>(settings.duration());
}

Distribution read_empirical(const Settings& law, Quantity quantity, Notes& notes) {
  if (law.has("values") == law.has("path")) law.refuse("give either \"values\" or \"path\"");
  if (law.has("path")) return empirical(read_samples(law, quantity, notes));
  if (law.has("unit")) law["unit"].refuse("it goes with \"path\"; each of \"values\" has its own");
  if (law.has("column")) law["column"].refuse("it goes with \"path\"");
  refuse_keys(law, table_keys, "it goes with \"path\"");
  std::vector<double> values;
  for (const Settings& item : law["values"].items()) values.push_back(amount(item, quantity));
  return empirical(std::move(values));
}

Distribution read_shaped(const Settings& law, Quantity quantity) {
  const double shape = law["shape"].real();
  if (law.type() == "gamma") {
    return Distribution(std::make_shared<GammaSampler>(amount(law["mean"], quantity), shape));
  }
  if (law.type() == "weibull") {
    const double scale = amount(law["scale"], quantity);
    return from_quantile([=](double u) { return scale * math::pow(-math::log(1 - u), 1 / shape); });
  }
  const double min = amount(law["min"], quantity);
  return from_quantile([=](double u) { return min * math::pow(1 - u, -1 / shape); });
}

Distribution read_normal_family(const Settings& law, Quantity quantity) {
  if (law.type() == "half_normal") {
    const double scale = amount(law["scale"], quantity);
    return from_quantile([=](double u) { return -scale * math::normal_quantile((1 - u) / 2); });
  }
  if (law.type() == "lognormal") {
    const double median = amount(law["median"], quantity);
    const double sigma = law["sigma"].real();
    return from_quantile(
        [=](double u) { return median * math::exp(sigma * math::normal_quantile(u)); });
  }
  const double mean = amount(law["mean"], quantity);
  const double stddev = amount(law["stddev"], quantity);
  if (stddev == 0) return Distribution(mean);
  if (quantity != Quantity::number) return normal_cut_at_zero(mean, stddev);
  return from_quantile([=](double u) { return mean + stddev * math::normal_quantile(u); });
}

}  // namespace

Distribution Distribution::standard_normal() {
  return from_quantile([](double u) { return math::normal_quantile(u); });
}

Distribution Distribution::exponential(double mean) {
  return from_quantile([=](double u) { return -mean * math::log(1 - u); });
}

std::optional<double> Distribution::constant() const {
  return sampler_ ? std::nullopt : std::optional(constant_);
}

bool Distribution::monotone() const { return !sampler_ || sampler_->monotone(); }

double Distribution::median() const {
  if (monotone()) return sample(std::uint64_t{1} << 63);
  std::vector<double> values(1001);
  sample(Stream(), values);
  std::ranges::sort(values);
  return values[values.size() / 2];
}

double Distribution::sample(std::uint64_t bits) const {
  return sampler_ ? sampler_->sample(bits) : constant_;
}

void Distribution::sample(Stream stream, std::span<double> out) const {
  if (sampler_) {
    sampler_->fill(stream, out);
  } else {
    std::ranges::fill(out, constant_);
  }
}

void Distribution::sample(std::span<const std::uint64_t> bits, std::span<double> out) const {
  if (sampler_) {
    sampler_->convert(bits, out.data());
  } else {
    std::ranges::fill(out, constant_);
  }
}

Distribution read_distribution(const Settings& settings, Quantity quantity, Notes& notes,
                               std::span<const DelayLaw> custom) {
  if (!settings.value().is_object()) return Distribution(amount(settings, quantity));
  const std::string& type = settings.type();
  for (const DelayLaw& law : custom) {
    if (law.declaration.name == type) return custom_law(law, settings);
  }
  if (type == "constant") return Distribution(amount(settings["value"], quantity));
  if (type == "exponential") return Distribution::exponential(amount(settings["mean"], quantity));
  if (type == "empirical") return read_empirical(settings, quantity, notes);
  if (type == "uniform") {
    const double min = amount(settings["min"], quantity);
    const double max = amount(settings["max"], quantity);
    if (max < min) settings["max"].refuse("it must be at least \"min\"");
    if (max == min) return Distribution(min);
    return from_quantile([=](double u) { return min + (max - min) * u; });
  }
  return settings.has("shape") ? read_shaped(settings, quantity)
                               : read_normal_family(settings, quantity);
}

}  // namespace consensim
