#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/core/problems/sources/source.hpp>

namespace consensim::problems {
namespace {

void to_labels(const Settings& nodes, std::vector<double>& targets) {
  const std::set<double> classes(targets.begin(), targets.end());
  if (classes.size() > 2) {
    throw InputError(
        nodes.place(),
        fmt::format("the targets take {} different values; classes need two", classes.size()));
  }
  const double negative = classes.size() == 2 ? *classes.begin() : 0;
  for (double& target : targets) target = target > negative ? 1 : -1;
}

// Returns how many there are.
int to_classes(const Settings& nodes, std::vector<double>& targets) {
  const std::set<double> distinct(targets.begin(), targets.end());
  const std::vector<double> classes(distinct.begin(), distinct.end());
  if (classes.size() < 2)
    throw InputError(nodes.place(), "the targets must have two classes or more");
  for (double& target : targets) {
    if (target != std::floor(target)) {
      throw InputError(nodes.place(),
                       fmt::format("the target {} is not the number of a class", target));
    }
    target = static_cast<double>(std::ranges::lower_bound(classes, target) - classes.begin());
  }
  return static_cast<int>(classes.size());
}

void copy_vector(const Settings& given, int dimension, double* row) {
  const std::vector<double> values = given.reals();
  if (std::ssize(values) != dimension) {
    given.refuse(fmt::format("it has {} numbers where the first has {}", values.size(), dimension));
  }
  std::ranges::copy(values, row);
}

}  // namespace

Source read_inline(const Settings& list, DataShape shape, NodeId nodes) {
  const std::vector<Settings> given = list.items();
  if (given.size() != nodes) {
    throw InputError(list.place(), fmt::format("it has {} entries, but the topology has {} nodes",
                                               given.size(), nodes));
  }
  const auto vectors_of = [&](std::size_t node) {
    const Settings vectors = given[node][vector_key(shape)];
    return has_rows(shape) ? vectors.items() : std::vector{vectors};
  };
  const auto dimension = static_cast<int>(vectors_of(0)[0].value().list().size());
  Groups groups(nodes, [&](std::size_t node) { return vectors_of(node).size(); });
  const auto rows = static_cast<double>(groups.rows());
  limits::require_memory(rows * padded(dimension) * sizeof(double), list.place(), "this data");
  Data data{Features(NodeRows(std::move(groups), dimension)), {}, shape};
  for (NodeId node = 0; node < nodes; ++node) {
    int count = 0;
    for (const Settings& vector : vectors_of(node)) {
      copy_vector(vector, dimension, data.rows.dense().data(node, count++));
    }
    if (shape == DataShape::quadratic) data.numbers.push_back(given[node]["curvature"].real());
    if (!has_rows(shape)) continue;
    const std::vector<double> targets = given[node]["targets"].reals();
    if (std::ssize(targets) != count) {
      given[node]["targets"].refuse(
          fmt::format("it has {} numbers for {} rows of features", targets.size(), count));
    }
    data.numbers.insert(data.numbers.end(), targets.begin(), targets.end());
  }
  if (shape == DataShape::labels) to_labels(list, data.numbers);
  if (shape == DataShape::classes) data.classes = to_classes(list, data.numbers);
  const auto kept = std::make_shared<const Data>(std::move(data));
  return {dimension, rows, false, [kept](Stream) { return *kept; }, kept->classes};
}

}  // namespace consensim::problems
