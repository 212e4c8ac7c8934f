// A cost that is not convex: a network with one hidden layer, which classifies a row a by
//
//   h = max(U'a + b, 0),   z = V h + c,   loss = logsumexp(z) - z[class]
//
// x holds U, b, V and c in turn. U has a row for each feature, so a feature that is 0 costs
// nothing.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include <consensim/plugin.hpp>

using namespace consensim;

namespace {

struct Perceptron {
  std::size_t features;
  std::size_t hidden;
  std::size_t classes;

  // Where the parts of x start.
  std::size_t u(std::size_t feature) const { return feature * hidden; }
  std::size_t b() const { return u(features); }
  std::size_t v(std::size_t k) const { return b() + (1 + k) * hidden; }
  std::size_t c() const { return v(classes); }

  void add(double factor, const double* from, double* to) const {
    for (std::size_t j = 0; j < hidden; ++j) to[j] += factor * from[j];
  }

  void forward(const Row& row, const double* x, std::span<double> h, std::span<double> z) const {
    std::copy_n(x + b(), hidden, h.begin());
    for (std::size_t i = 0; i < row.values.size(); ++i)
      add(row.values[i], x + u(row.columns[i]), h.data());
    for (double& unit : h) unit = std::max(unit, 0.0);
    for (std::size_t k = 0; k < classes; ++k) {
      z[k] = x[c() + k];
      for (std::size_t j = 0; j < hidden; ++j) z[k] += x[v(k) + j] * h[j];
    }
  }

  double evaluate(const Batch& batch, std::span<const double> x, std::span<double> gradient) const {
    std::vector<double> h(hidden), z(classes), back(hidden);
    double loss = 0;
    for (const Row& row : batch.rows) {
      forward(row, x.data(), h, z);
      const auto truth = static_cast<std::size_t>(row.target);
      const double top = std::ranges::max(z);
      loss += top - z[truth];
      double total = 0;
      for (double& odds : z) total += odds = math::exp(odds - top);
      loss += math::log(total);
      if (gradient.empty()) continue;

      std::ranges::fill(back, 0.0);
      for (std::size_t k = 0; k < classes; ++k) {
        const double slope = z[k] / total - (k == truth ? 1 : 0);
        gradient[c() + k] += slope;
        add(slope, h.data(), &gradient[v(k)]);
        add(slope, &x[v(k)], back.data());
      }
      for (std::size_t j = 0; j < hidden; ++j) back[j] = h[j] > 0 ? back[j] : 0;
      add(1, back.data(), &gradient[b()]);
      for (std::size_t i = 0; i < row.values.size(); ++i)
        add(row.values[i], back.data(), &gradient[u(row.columns[i])]);
    }
    return loss;
  }

  void predict(const Batch& batch, std::span<const double> x, std::span<double> targets) const {
    std::vector<double> h(hidden), z(classes);
    for (std::size_t i = 0; i < batch.rows.size(); ++i) {
      forward(batch.rows[i], x.data(), h, z);
      targets[i] = static_cast<double>(std::ranges::max_element(z) - z.begin());
    }
  }

  // From 0 the hidden units would all stay alike.
  void start(Random& random, std::span<double> x) const {
    const auto draw = [&](std::size_t inputs) {
      return (2 * random.uniform() - 1) / std::sqrt(static_cast<double>(inputs));
    };
    for (std::size_t i = 0; i < b(); ++i) x[i] = draw(features);
    for (std::size_t i = v(0); i < c(); ++i) x[i] = draw(hidden);
  }
};

Cost perceptron(const Settings& settings, DataSize data) {
  const std::int64_t hidden = settings["hidden"].integer();
  const Perceptron net{static_cast<std::size_t>(data.features), static_cast<std::size_t>(hidden),
                       static_cast<std::size_t>(data.classes)};
  return {.dimension = static_cast<std::int64_t>(net.c() + net.classes),
          .evaluate = std::bind_front(&Perceptron::evaluate, net),
          .start = std::bind_front(&Perceptron::start, net),
          .predict = std::bind_front(&Perceptron::predict, net),
          .row_flops = (6 * hidden + 20) * data.classes,
          .non_zero_flops = 4 * hidden};
}

}  // namespace

void consensim_plugin(Registry& registry) {
  const Declaration declaration{
      "perceptron",
      "A classifier with one hidden layer of rectified units.",
      {parameter("hidden", types::integer(1, 100'000), "Units in the hidden layer.").or_else(32)}};
  registry.add(CustomCost{declaration, perceptron, CustomCost::Targets::classes});
}
