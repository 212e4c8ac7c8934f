// Random combinations of every term, checked against the costs written out from their definitions.
#include <algorithm>
#include <cmath>

#include <consensim/core/numbers/math.hpp>
#include <consensim/core/problems/kinds/linear_model.hpp>

#include "examples.hpp"

namespace consensim::testing {
namespace {

constexpr int cases = 140;
constexpr NodeId nodes = 4;
const std::vector<std::string> kinds{"least_squares", "logistic",  "huber",           "poisson",
                                     "average",       "quadratic", "geometric_median"};

Value::List to_list(const Numbers& numbers) { return {numbers.begin(), numbers.end()}; }

double distance(const Numbers& a, const Numbers& b) {
  double squares = 0;
  for (std::size_t j = 0; j < a.size(); ++j) squares += (a[j] - b[j]) * (a[j] - b[j]);
  return std::sqrt(squares);
}

// A function's value and gradient at a point, and what may be added to make a subgradient.
struct Local {
  explicit Local(std::size_t dimension) : gradient(dimension) {}

  double value = 0;
  Numbers gradient;
  double size = 0;  // of the gradient's terms
  double l1 = 0;
  double ball = 0;  // the weight of distances that are 0

  void add(int j, double term) {
    gradient[j] += term;
    size += std::abs(term);
  }
};

class Example {
 public:
  explicit Example(int index) : kind(kinds[index % kinds.size()]), random_(Stream(7).child(index)) {
    const bool wide = chance(0.15);
    dimension = wide ? 33 + below(8) : 1 + below(9);
    mean_ = chance(0.3);
    weight_ = mean_ || chance(0.5) ? 1 : 3 * random_.uniform();
    l2_ = chance(0.5) ? 0 : random_.uniform();
    const bool sparse = chance(0.5);
    if (chance(0.5)) {
      low_ = normal() - 0.7;
      high_ = low_ + 2 * random_.uniform();
    }
    for (NodeId node = 0; node < nodes; ++node) {
      Node& own = nodes_.emplace_back();
      own.l1 = sparse && chance(0.8) ? random_.uniform() : 0;
      for (int rows = has_rows() ? 1 + below(wide ? 24 : 12) : 1; rows > 0; --rows) {
        own.rows.push_back(normals(1));
        own.numbers.push_back(target());
      }
    }
  }

  int below(int count) { return static_cast<int>(random_.below(count)); }
  Numbers normals(double scale) {
    Numbers values(dimension);
    for (double& value : values) value = scale * normal();
    return values;
  }
  Numbers into_box(Numbers x) const {
    for (double& value : x) value = std::clamp(value, low_, high_);
    return x;
  }

  Value settings() const {
    Value::List entries, l1;
    for (const Node& node : nodes_) {
      entries.push_back(entry(node));
      l1.emplace_back(node.l1);
    }
    Value problem = Value::Object{{"type", kind},
                                  {"l1", l1},
                                  {"l2", l2_},
                                  {"weight", mean_ ? Value("mean") : Value(weight_)},
                                  {"data", Value::Object{{"type", "inline"}, {"nodes", entries}}}};
    if (std::isfinite(low_)) problem.set("box", to_list({low_, high_}));
    return problem;
  }

  // The same problem on sparse rows, which a plan would choose only for a large one.
  std::shared_ptr<const Problem> held_sparse() const {
    using namespace problems;
    const auto dataset = std::make_shared<Dataset>(Dataset{SparseRows(dimension)});
    std::vector<std::uint32_t> order;
    Terms terms{l2_, {}, low_, high_};
    Numbers weights;
    for (const Node& node : nodes_) {
      terms.l1.push_back(node.l1);
      for (std::size_t i = 0; i < node.rows.size(); ++i) {
        for (int j = 0; j < dimension; ++j) dataset->features.set(j, node.rows[i][j]);
        dataset->features.end_row();
        dataset->targets.push_back(node.numbers[i]);
        order.push_back(order.size());
        if (mean_) weights.push_back(1.0 / node.rows.size());
      }
    }
    const Groups groups(nodes, [&](std::size_t node) { return nodes_[node].rows.size(); });
    const Value keys = json("{'width': 1}");
    return std::make_shared<LinearModel>(
        Data{Features(dataset, order, groups),
             dataset->targets,
             {},
             0,
             {},
             terms,
             weight_,
             mean_,
             weights},
        kind == "least_squares" ? squared_loss()
        : kind == "logistic"
            ? logistic_loss()
            : custom_loss(example_losses()[kind == "poisson"].make(Settings(keys))));
  }
  bool has_rows() const { return std::ranges::find(kinds, kind) - kinds.begin() < 4; }

  void add_smooth(NodeId node, const Numbers& x, Local& sum) const {
    const Node& own = nodes_[node];
    const double weight = mean_ ? 1.0 / own.rows.size() : weight_;
    for (int j = 0; j < dimension; ++j) {
      sum.value += l2_ / 2 * x[j] * x[j];
      sum.add(j, l2_ * x[j]);
      const double entry = own.rows[0][j];
      if (kind == "average") {
        sum.value += weight / 2 * (x[j] - entry) * (x[j] - entry);
        sum.add(j, weight * x[j]);
        sum.add(j, -weight * entry);
      } else if (kind == "quadratic") {
        sum.value += weight * (own.numbers[0] * x[j] + entry) * x[j];
        sum.add(j, weight * 2 * own.numbers[0] * x[j]);
        sum.add(j, weight * entry);
      }
    }
    for (std::size_t i = 0; has_rows() && i < own.rows.size(); ++i) {
      double prediction = 0;
      double reach = std::abs(own.numbers[i]);
      for (int j = 0; j < dimension; ++j) {
        prediction += own.rows[i][j] * x[j];
        reach += std::abs(own.rows[i][j] * x[j]);
      }
      const LossAt at = loss(prediction, own.numbers[i]);
      sum.value += weight * at.value;
      sum.size += weight * at.curvature * reach * dimension;
      for (int j = 0; j < dimension; ++j) sum.add(j, weight * at.slope * own.rows[i][j]);
    }
  }

  void add_rough(NodeId node, const Numbers& x, Local& sum) const {
    const Node& own = nodes_[node];
    sum.l1 += own.l1;
    for (const double value : x) sum.value += own.l1 * std::abs(value);
    if (kind != "geometric_median") return;
    const double length = distance(x, own.rows[0]);
    sum.value += weight_ * length;
    if (length == 0) {
      sum.ball += weight_;
      return;
    }
    sum.size += weight_ * distance(x, Numbers(dimension)) / length;
    for (int j = 0; j < dimension; ++j) sum.add(j, weight_ * (x[j] - own.rows[0][j]) / length);
  }

  Local total(const Numbers& x) const {
    Local sum(dimension);
    for (NodeId node = 0; node < nodes; ++node) {
      add_smooth(node, x, sum);
      add_rough(node, x, sum);
    }
    return sum;
  }

  // The length of the smallest subgradient, over the size of its terms.
  double residual(const Numbers& x, const Local& at) const {
    REQUIRE(x == into_box(x));
    double squares = 0;
    for (int j = 0; j < dimension; ++j) {
      const double least = x[j] == low_ ? -HUGE_VAL : at.gradient[j] + (x[j] > 0 ? at.l1 : -at.l1);
      const double most = x[j] == high_ ? HUGE_VAL : at.gradient[j] + (x[j] < 0 ? -at.l1 : at.l1);
      squares += std::pow(std::clamp(0.0, least, most), 2);
    }
    return (std::sqrt(squares) - at.ball) / (at.size + at.l1 + 1e-3);
  }

  std::string kind;
  int dimension = 0;

 private:
  struct Node {
    std::vector<Numbers> rows;
    Numbers numbers;
    double l1 = 0;
  };

  bool chance(double probability) { return random_.uniform() < probability; }
  double normal() { return math::normal_quantile(random_.uniform()); }

  double target() {
    if (kind == "logistic") return chance(0.5) ? 1 : -1;
    if (kind == "poisson") return below(4);
    return kind == "quadratic" ? random_.uniform() : 2 * normal();
  }

  LossAt loss(double z, double y) const {
    if (kind == "least_squares") return {(z - y) * (z - y) / 2, z - y, 1};
    if (kind == "poisson") return {std::exp(z) - y * z, std::exp(z) - y, std::exp(z)};
    if (kind == "logistic") {
      const double wrong = 1 / (1 + std::exp(y * z));
      return {std::log1p(std::exp(-y * z)), -y * wrong, wrong * (1 - wrong)};
    }
    if (std::abs(z - y) <= 1) return {(z - y) * (z - y) / 2, z - y, 1};
    return {std::abs(z - y) - 0.5, z > y ? 1.0 : -1.0, 0};
  }

  Value entry(const Node& node) const {
    if (kind == "quadratic") {
      return Value::Object{{"curvature", node.numbers[0]}, {"linear", to_list(node.rows[0])}};
    }
    if (!has_rows()) return Value::Object{{"point", to_list(node.rows[0])}};
    Value::List rows;
    for (const Numbers& row : node.rows) rows.emplace_back(to_list(row));
    return Value::Object{{"features", rows}, {"targets", to_list(node.numbers)}};
  }

  Random random_;
  std::vector<Node> nodes_;
  bool mean_ = false;
  double weight_ = 1;
  double l2_ = 0;
  double low_ = -HUGE_VAL;
  double high_ = HUGE_VAL;
};

template <class Check>
void for_examples(Check check) {
  for (int index = 0; index < cases; ++index) {
    Example example(index);
    INFO("example ", index, ", ", example.kind, " of dimension ", example.dimension);
    check(example, *problem_of(example.settings(), nodes));
    INFO("held sparse");
    if (example.has_rows()) check(example, *example.held_sparse());
  }
}

// Calls `compute` with a padded vector of rubbish, and checks that it leaves zeros in the padding.
template <class Compute>
Numbers result_of(int dimension, Compute compute) {
  Numbers out(padded(dimension), 7.0);
  compute(out.data());
  CHECK(std::count(out.begin() + dimension, out.end(), 0.0) == padded(dimension) - dimension);
  out.resize(dimension);
  return out;
}

TEST_CASE("gradients match finite differences and respect the curvature bounds") {
  for_examples([](Example& example, const Problem& problem) {
    const auto costs = problem.costs();
    const NodeId node = example.below(nodes);
    const auto gradient_at = [&](const Numbers& x) {
      return result_of(example.dimension,
                       [&](double* out) { costs->gradient(node, padded_row(x).data(), out); });
    };
    const Numbers x = example.normals(0.3);
    const Numbers gradient = gradient_at(x);
    const int j = example.below(example.dimension);
    const auto value_at = [&](double shift) {
      Numbers moved = x;
      moved[j] += shift;
      Local at(example.dimension);
      example.add_smooth(node, moved, at);
      return at.value;
    };
    CHECK(gradient[j] == doctest::Approx((value_at(1e-5) - value_at(-1e-5)) / 2e-5).epsilon(1e-5));

    const Numbers other = example.normals(0.3);
    const double stretch = distance(gradient, gradient_at(other)) / distance(x, other);
    const Curvature bounds = problem.curvature(node);
    CHECK(stretch >= bounds.least * (1 - 1e-9));
    if (example.kind != "poisson") CHECK(stretch <= bounds.most * (1 + 1e-9));
  });
}

TEST_CASE("solve meets its optimality conditions, cold and warm, for any s") {
  for_examples([](Example& example, const Problem& problem) {
    const auto costs = problem.costs();
    const NodeId node = example.below(nodes);
    for (const double s : {1.0, 1e-6, 1e6, 0.01, 0.0}) {
      if (s == 0 && problem.curvature(node).least == 0) continue;
      Numbers v(example.dimension);
      for (const double change : {2.0, 0.1, 1e-7, 30.0}) {
        INFO("s = ", s, ", change = ", change);
        std::ranges::transform(v, example.normals(change), v.begin(), std::plus());
        costs->prefetch(node);
        const Numbers x = result_of(example.dimension, [&](double* out) {
          costs->solve(node, padded_row(v).data(), s, out);
        });
        Local at(example.dimension);
        example.add_smooth(node, x, at);
        example.add_rough(node, x, at);
        for (int j = 0; j < example.dimension; ++j) {
          at.add(j, v[j]);
          at.add(j, s * x[j]);
        }
        CHECK(example.residual(x, at) < 1e-12);
      }
    }
  });
}

TEST_CASE("prox meets its optimality conditions") {
  for_examples([](Example& example, const Problem& problem) {
    const auto costs = problem.costs();
    for (const double step : {1e-6, 0.3, 2.0, 1e6}) {
      const NodeId node = example.below(nodes);
      const Numbers v = example.normals(1);
      const Numbers x = result_of(example.dimension, [&](double* out) {
        costs->prox(node, padded_row(v).data(), step, out);
      });
      Local at(example.dimension);
      example.add_rough(node, x, at);
      for (int j = 0; j < example.dimension; ++j) {
        at.add(j, x[j] / step);
        at.add(j, -v[j] / step);
      }
      CHECK(example.residual(x, at) < 1e-14);
    }
  });
}

TEST_CASE("the optimum meets its conditions, and the gap is the rise from it") {
  for_examples([](Example& example, const Problem& problem) {
    const Numbers best = numbers_of(problem.optimum());
    const Local at = example.total(best);
    CHECK(example.residual(best, at) < (problem.optimum_flaw().empty() ? 1e-15 : 1e-12));
    CHECK(problem.optimum_flaw().empty() ==
          problem_of(example.settings(), nodes)->optimum_flaw().empty());
    const Numbers x = example.normals(0.3);
    CHECK(problem.objective(padded_row(x)[0]) ==
          doctest::Approx(example.total(example.into_box(x)).value).epsilon(1e-12));
    CHECK(problem.objective_gap(padded_row(x)[0]) ==
          doctest::Approx(example.total(example.into_box(x)).value - at.value).epsilon(1e-8));
  });
}

TEST_CASE("a run that blows up gets numbers back, and leaves the solvers usable") {
  for_examples([](Example& example, const Problem& problem) {
    const auto costs = problem.costs();
    const auto solve = [&](Costs& solver, const Numbers& v) {
      Rows out(1, example.dimension);
      solver.solve(0, padded_row(v).data(), 0.5, out.data());
      return out;
    };
    for (const double size : {1e4, 1e8, 1e12, 1e16, 1e40, 1e110, 1e300}) {
      INFO("size = ", size);
      CHECK_NOTHROW(solve(*costs, example.normals(size)));
    }
    for (const double bad : {HUGE_VAL, std::nan("")}) {
      Numbers v = example.normals(1);
      v[0] = bad;
      Rows out = solve(*costs, v);
      CHECK(!std::isfinite(squared_norm(out[0])));
      costs->prox(0, padded_row(v).data(), 1, out.data());
      CHECK(!std::isfinite(squared_norm(out[0])));
      costs->gradient(0, padded_row(v).data(), out.data());
      CHECK(!std::isfinite(squared_norm(out[0])));
      CHECK(!std::isfinite(problem.objective_gap(padded_row(v)[0])));
    }
    const Numbers v = example.normals(1);
    check_close(solve(*costs, v)[0], numbers_of(solve(*problem.costs(), v)[0]), 1e-11);
  });
}

}  // namespace
}  // namespace consensim::testing
