// The limit for the benchmark's first row: ADMM with a barrier clock and an error test, written by
// hand for one size and compiled for this processor. Prints node updates per CPU second.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <vector>

#include <Eigen/Cholesky>

#include <consensim/core/numbers/math.hpp>
#include <consensim/core/numbers/random.hpp>

namespace {

constexpr int nodes = 50;
constexpr int dimension = 10;
constexpr int iterations = 200'000;
constexpr double penalty = 0.3;

// Ten numbers padded to twelve, which vectorises better.
using Vector = Eigen::Matrix<double, 12, 1>;
using Square = Eigen::Matrix<double, dimension, dimension>;

struct Node {
  Eigen::Matrix<double, 12, dimension> inverse = decltype(inverse)::Zero();
  Vector moment = Vector::Zero();
  Vector dual = Vector::Zero();
  Vector sum = Vector::Zero();
  std::vector<int> neighbours;
};

// Returns the number of directed links.
int connect(std::vector<Node>& all, consensim::Random& random) {
  std::array<std::array<double, 2>, nodes> places{};
  for (auto& place : places) place = {30 * random.uniform(), 30 * random.uniform()};
  int links = 0;
  for (int i = 0; i < nodes; ++i) {
    for (int j = 0; j < nodes; ++j) {
      if (i == j || std::hypot(places[i][0] - places[j][0], places[i][1] - places[j][1]) > 15)
        continue;
      all[i].neighbours.push_back(j);
      ++links;
    }
  }
  return links;
}

// Returns the optimum.
Vector draw_costs(std::vector<Node>& all, consensim::Random& random) {
  const auto normal = [&] { return consensim::math::normal_quantile(random.uniform()); };
  Square total = Square::Zero();
  Vector moments = Vector::Zero();
  for (Node& node : all) {
    const Eigen::Matrix<double, 5, dimension> features = decltype(features)::NullaryExpr(normal);
    const Eigen::Matrix<double, 5, 1> targets = decltype(targets)::NullaryExpr(normal);
    const Square hessian = features.transpose().lazyProduct(features);
    const double shift = 2 * penalty * static_cast<double>(node.neighbours.size());
    node.inverse.topRows<dimension>() =
        Square(hessian + shift * Square::Identity()).llt().solve(Square::Identity());
    node.moment.head<dimension>() = features.transpose().lazyProduct(targets);
    total += hessian;
    moments += node.moment;
  }
  total.llt().solveInPlace(moments.head<dimension>());
  return moments;
}

}  // namespace

int main() {
  consensim::Random random{consensim::Stream(1)};
  std::vector<Node> all(nodes);
  const int links = connect(all, random);
  const Vector optimum = draw_costs(all, random);
  std::vector<Vector> x(nodes, Vector::Zero());

  const std::clock_t start = std::clock();
  double now = 0;
  double error = 0;
  for (int k = 0; k < iterations; ++k) {
    for (int i = 0; i < nodes; ++i) {
      const Node& node = all[i];
      const auto degree = static_cast<double>(node.neighbours.size());
      const Vector pull = node.moment - node.dual + penalty * (degree * x[i] + node.sum);
      x[i] = node.inverse.lazyProduct(pull.head<dimension>());
    }
    error = 0;
    for (int i = 0; i < nodes; ++i) {
      Node& node = all[i];
      Vector sum = Vector::Zero();
      for (const int j : node.neighbours) sum += x[j];
      node.sum = sum;
      node.dual += penalty * (static_cast<double>(node.neighbours.size()) * x[i] - sum);
      error += (x[i] - optimum).squaredNorm();
    }
    if (!(error < 1e12)) return 1;
    const consensim::Stream delays(random.bits());
    std::uint64_t slowest = 0;
    for (int link = 0; link < links; ++link) slowest = std::max(slowest, delays.bits(link));
    now -= std::log(1 - consensim::to_uniform(slowest));
  }
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  std::printf("%.0f\n", double{nodes} * iterations / seconds);
  return error < 1e-12 && now > 0 ? 0 : 1;
}
