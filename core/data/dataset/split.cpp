// Which node holds which rows.
#include <algorithm>
#include <map>
#include <numeric>
#include <queue>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/dataset/classes.hpp>
#include <consensim/core/data/dataset/dataset.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/numbers/distribution.hpp>
#include <consensim/core/numbers/math.hpp>
#include <consensim/core/numbers/shuffle.hpp>

namespace consensim {
namespace {

using Indexes = std::vector<std::size_t>;

double key_of(const Dataset& dataset, std::size_t row) {
  if (!dataset.targets.empty()) return dataset.targets[row];
  const SparseRow features = dataset.features[row];
  return features.size > 0 && features.columns[0] == 0 ? features.values[0] : 0;
}

// Runs of equal length, the first ones longer by one where they must be.
std::vector<Indexes> cut_evenly(const Indexes& rows, std::size_t count) {
  std::vector<Indexes> runs(count);
  auto start = rows.begin();
  for (std::size_t i = 0; i < count; ++i) {
    const auto end = start + rows.size() / count + (i < rows.size() % count ? 1 : 0);
    runs[i].assign(start, end);
    start = end;
  }
  return runs;
}

std::vector<Indexes> cut_as_given(const Indexes& rows, const Settings& given, NodeId nodes) {
  const std::vector<double> counts = given.reals();
  const double total = std::accumulate(counts.begin(), counts.end(), 0.0);
  if (counts.size() != nodes) {
    throw InputError(given.place(), fmt::format("it has {} entries, but the topology has {} nodes",
                                                counts.size(), nodes));
  }
  if (total != static_cast<double>(rows.size())) {
    throw InputError(given.place(), fmt::format("they add up to {}, but there are {} training rows",
                                                total, rows.size()));
  }
  std::vector<Indexes> runs;
  auto start = rows.begin();
  for (const double count : counts) {
    const auto end = start + static_cast<std::ptrdiff_t>(count);
    runs.emplace_back(std::exchange(start, end), end);
  }
  return runs;
}

std::vector<Indexes> classes_of(const Dataset& dataset, const Indexes& sorted) {
  constexpr std::size_t most_classes = 100;
  std::vector<Indexes> classes;
  for (const std::size_t row : sorted) {
    if (classes.empty() || key_of(dataset, row) != key_of(dataset, classes.back().front())) {
      if (classes.size() == most_classes) return cut_evenly(sorted, 10);
      classes.emplace_back();
    }
    classes.back().push_back(row);
  }
  return classes;
}

// Running sums of gamma variates of shape alpha, up to a common factor. A variate is drawn as
// gamma(alpha + 1) u^(1 / alpha), in logarithms, since for small alpha all of them can underflow.
std::vector<double> dirichlet_sums(double alpha, NodeId nodes, Stream stream) {
  alpha = std::clamp(alpha, 1e-100, 1e9);  // further out the proportions no longer change
  const Value law = Value::Object{{"type", "gamma"}, {"mean", 1}, {"shape", alpha + 1}};
  Notes none;
  const Distribution gamma = read_distribution(Settings(law), Quantity::number, none);
  Random random(stream);
  std::vector<double> sums(nodes);
  for (double& logarithm : sums) {
    logarithm = math::log(gamma.sample(random.bits()));
    logarithm += math::log(random.uniform()) / alpha;
  }
  const double largest = std::ranges::max(sums);
  double sum = 0;
  for (double& item : sums) item = sum += math::exp(std::max(item - largest, -1000.0));
  return sums;
}

// Each node without a row takes one from the node that has most.
void fill_empty_nodes(std::vector<Indexes>& held) {
  std::priority_queue<std::pair<std::size_t, std::size_t>> fullest;
  for (std::size_t node = 0; node < held.size(); ++node) fullest.emplace(held[node].size(), node);
  for (Indexes& rows : held) {
    if (!rows.empty()) continue;
    const std::size_t giver = fullest.top().second;
    fullest.pop();
    rows.push_back(held[giver].back());
    held[giver].pop_back();
    fullest.emplace(held[giver].size(), giver);
  }
}

std::vector<Indexes> share_classes(std::vector<Indexes> classes, double alpha, NodeId nodes,
                                   Stream stream) {
  std::vector<Indexes> held(nodes);
  for (std::size_t i = 0; i < classes.size(); ++i) {
    Indexes& rows = classes[i];
    shuffle(rows, stream.child("order").child(i));
    const std::vector<double> sums = dirichlet_sums(alpha, nodes, stream.child("shares").child(i));
    // A random offset rounds the shares without favouring any node.
    const double offset = stream.child("offset").uniform(i);
    NodeId node = 0;
    for (std::size_t taken = 0; taken < rows.size(); ++taken) {
      const double point = (static_cast<double>(taken) + offset) / static_cast<double>(rows.size());
      while (node + 1 < nodes && sums[node] < point * sums.back()) ++node;
      held[node].push_back(rows[taken]);
    }
  }
  fill_empty_nodes(held);
  return held;
}

// In order of number, or else of text, unless the key "values" gives the order.
std::vector<std::string> owners_in_order(std::vector<std::string> names, const Settings& split) {
  std::ranges::sort(names);
  if (split.has("values")) {
    std::vector<std::string> listed;
    std::vector<bool> taken(names.size());
    for (const Settings& item : split["values"].items()) {
      listed.push_back(label_in(item).text);
      const auto found = std::ranges::equal_range(names, listed.back());
      if (found.empty()) item.refuse("no row has this value");
      if (taken[found.begin() - names.begin()]) item.refuse("this value is listed twice");
      taken[found.begin() - names.begin()] = true;
    }
    if (listed.size() == names.size()) return listed;
    split["values"].refuse(
        "it lacks " +
        in_quotes(names[std::find(taken.begin(), taken.end(), false) - taken.begin()]));
  }
  if (std::ranges::all_of(names,
                          [](const std::string& name) { return plain_number(name).has_value(); })) {
    std::ranges::stable_sort(names, {}, [](const std::string& name) { return plain_number(name); });
  }
  return names;
}

}  // namespace

void seat_owners(Dataset& training, const Settings& split, NodeId nodes) {
  if (training.owners.empty()) return;
  std::vector<std::string>& names = training.owner_names;
  if (split.type() == "column") {
    if (names.size() != nodes) {
      split["column"].refuse(fmt::format(
          "it has {} in {}, but the topology has {}; each value needs a node of its own",
          count_of(names.size(), "distinct value"), training.path, count_of(nodes, "node")));
    }
    const std::vector<std::string> met = std::exchange(names, owners_in_order(names, split));
    std::map<std::string_view, NodeId> seats;
    for (const std::string& name : names) seats.emplace(name, seats.size());
    for (std::uint32_t& owner : training.owners) owner = seats[met[owner]];
  } else if (split["rows"].value().list().size() != nodes) {
    return training.owners.clear();  // cutting the rows refuses that
  }
  std::vector<bool> has_rows(nodes);
  for (const std::uint32_t owner : training.owners) has_rows[owner] = true;
  const std::size_t bare = std::find(has_rows.begin(), has_rows.end(), false) - has_rows.begin();
  if (bare == nodes) return;
  throw InputError(split.place(),
                   fmt::format("node {}{} is left without a row, as all of its rows are test rows "
                               "or have missing values",
                               bare, names.empty() ? "" : ", for " + in_quotes(names[bare]) + ","));
}

std::vector<Indexes> split_rows(const Dataset& dataset, const Settings& split, NodeId nodes,
                                Stream stream) {
  Indexes rows(dataset.features.count());
  std::iota(rows.begin(), rows.end(), 0);
  if (!dataset.owners.empty()) {
    std::vector<Indexes> owned(nodes);
    for (const std::size_t row : rows) owned[dataset.owners[row]].push_back(row);
    return owned;
  }
  if (split.type() == "given") return cut_as_given(rows, split["rows"], nodes);
  if (split.type() == "sorted" || split.type() == "dirichlet") {
    std::ranges::sort(rows, {},
                      [&](std::size_t row) { return std::pair(key_of(dataset, row), row); });
    if (split.type() == "sorted") return cut_evenly(rows, nodes);
    return share_classes(classes_of(dataset, rows), split["alpha"].real(), nodes, stream);
  }
  if (split.type() == "shuffled") shuffle(rows, stream);
  std::vector<Indexes> held(nodes);
  for (std::size_t i = 0; i < rows.size(); ++i) held[i % nodes].push_back(rows[i]);
  return held;
}

Dataset set_aside(Dataset& dataset, std::size_t count) {
  Indexes order(dataset.features.count());
  std::iota(order.begin(), order.end(), 0);
  shuffle(order, Stream().child("test rows"));
  const SparseRows features =
      std::exchange(dataset.features, SparseRows(dataset.features.dimension()));
  const std::vector<double> targets = std::exchange(dataset.targets, {});
  const std::vector<std::uint32_t> owners = std::exchange(dataset.owners, {});
  Dataset aside = dataset;
  for (std::size_t row = 0; row < order.size(); ++row) {
    Dataset& side = order[row] < count ? aside : dataset;
    side.features.add(features[row]);
    side.targets.push_back(targets[row]);
    if (!owners.empty()) side.owners.push_back(owners[row]);
  }
  return aside;
}

}  // namespace consensim
