#include <algorithm>
#include <memory>
#include <numeric>

#include <Eigen/SparseCholesky>

#include <consensim/topologies/analysis/cholesky.hpp>

namespace consensim::spectrum {
namespace {

using Sparse = Eigen::SparseMatrix<double>;

constexpr double operations_allowed = 1.5e10;
constexpr double entries_allowed = 1e8;

// The upper triangle, with rows and columns in the given order.
Sparse assemble(const GraphMatrix& matrix, const std::vector<int>& order) {
  const int size = static_cast<int>(order.size());
  std::vector<int> places(size);
  for (int place = 0; place < size; ++place) places[order[place]] = place;
  Sparse upper(size, size);
  upper.reserve(Eigen::Index{size} + matrix.topology.edges());
  std::vector<std::pair<int, LinkId>> rows;
  for (int column = 0; column < size; ++column) {
    rows.clear();
    LinkId link = matrix.topology.first_link(order[column]);
    for (const NodeId other : matrix.topology.neighbours(order[column])) {
      if (places[other] < column) rows.emplace_back(places[other], link);
      ++link;
    }
    std::ranges::sort(rows);
    upper.startVec(column);
    for (const auto& [row, own] : rows) {
      upper.insertBack(row, column) = -matrix.weight * matrix.link_weight(own);
    }
    upper.insertBack(column, column) = matrix.entry(order[column]);
  }
  upper.finalize();
  return upper;
}

// Counts the factor's entries along the elimination tree. Eigen's own analysis would allocate them,
// however many they are.
bool is_affordable(const Sparse& upper) {
  const int size = static_cast<int>(upper.cols());
  std::vector<int> parent(size, -1);
  std::vector<int> last_seen(size, -1);
  std::vector<int> counts(size);
  double entries = 0;
  double operations = 0;
  for (int column = 0; column < size; ++column) {
    last_seen[column] = column;
    for (Sparse::InnerIterator entry(upper, column); entry; ++entry) {
      for (int row = entry.index(); last_seen[row] != column; row = parent[row]) {
        if (parent[row] < 0) parent[row] = column;
        last_seen[row] = column;
        operations += ++counts[row];
        ++entries;
      }
    }
    if (operations > operations_allowed || entries > entries_allowed) return false;
  }
  return true;
}

// On a large, well-knit graph even finding an order is slow, and no order would help. There is hope
// when it is nearly a tree, or when the nodes at each distance from its rim, which cut it in two,
// are few.
bool is_promising(const Topology& topology) {
  constexpr NodeId few = 20'000;
  if (topology.edges() > entries_allowed / 4) return false;
  if (topology.edges() < topology.nodes() + 5 * few) return true;
  std::vector<NodeId> widths(topology.nodes());
  for (const NodeId distance : distances_from_rim(topology)) ++widths[distance];
  return std::ranges::max(widths) < few;
}

}  // namespace

std::optional<std::vector<int>> elimination_order(const Topology& topology) {
  if (!is_promising(topology)) return std::nullopt;
  const GraphMatrix laplacian{topology, 1};
  std::vector<int> order(topology.nodes());
  std::iota(order.begin(), order.end(), 0);
  const Sparse upper = assemble(laplacian, order);
  Eigen::AMDOrdering<int>::PermutationType permutation;
  Eigen::AMDOrdering<int>()(upper.selfadjointView<Eigen::Upper>(), permutation);
  std::copy_n(permutation.indices().data(), order.size(), order.begin());
  if (!is_affordable(assemble(laplacian, order))) return std::nullopt;
  return order;
}

std::optional<Operator> invert(const GraphMatrix& matrix, const std::vector<int>& order) {
  using Factor = Eigen::SimplicialLDLT<Sparse, Eigen::Upper, Eigen::NaturalOrdering<int>>;
  const auto factor = std::make_shared<Factor>(assemble(matrix, order));
  if (factor->info() != Eigen::Success || factor->vectorD().minCoeff() <= 0) return std::nullopt;
  return [factor, order](const Values& in, Values& out) {
    Eigen::VectorXd ordered(order.size());
    for (std::size_t place = 0; place < order.size(); ++place) ordered[place] = in[order[place]];
    const Eigen::VectorXd solved = factor->solve(ordered);
    for (std::size_t place = 0; place < order.size(); ++place) out[order[place]] = solved[place];
  };
}

}  // namespace consensim::spectrum
