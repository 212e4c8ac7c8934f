// From a data set to the rows that each node holds.
#include <utility>

#include <consensim/core/data/dataset/dataset.hpp>
#include <consensim/core/problems/sources/source.hpp>

namespace consensim::problems {
namespace {

using Split = std::vector<std::vector<std::size_t>>;

Features features_of(const std::shared_ptr<const Dataset>& dataset, const Split& split,
                     bool sparse) {
  Groups groups(split.size(), [&](std::size_t node) { return split[node].size(); });
  if (sparse) {
    std::vector<std::uint32_t> order;
    order.reserve(groups.rows());
    for (const auto& rows : split) order.insert(order.end(), rows.begin(), rows.end());
    return {dataset, order, std::move(groups)};
  }
  NodeRows dense(std::move(groups), dataset->features.dimension());
  for (std::size_t node = 0; node < split.size(); ++node) {
    int count = 0;
    for (const std::size_t row : split[node])
      dataset->features[row].write_to(dense.data(node, count++));
  }
  return Features(std::move(dense));
}

// All of a data set but the split.
struct SharedRows {
  std::shared_ptr<const Dataset> dataset;
  bool sparse;
  DataShape shape;
  int classes;
  std::shared_ptr<const Data> test;

  Data gather(const Split& split) const {
    return has_rows(shape) ? rows_of(split) : means_of(split);
  }

  Data rows_of(const Split& split) const {
    Data data{features_of(dataset, split, sparse), {}, shape, classes, test};
    data.numbers.reserve(dataset->targets.size());
    for (const auto& rows : split) {
      for (const std::size_t row : rows) data.numbers.push_back(dataset->targets[row]);
    }
    return data;
  }

  Data means_of(const Split& split) const {
    const int dimension = dataset->features.dimension();
    NodeRows means(Groups(split.size(), [](std::size_t) { return 1; }), dimension);
    for (std::size_t node = 0; node < split.size(); ++node) {
      double* mean = means.data(node);
      for (const std::size_t row : split[node]) {
        const SparseRow entries = dataset->features[row];
        for (int k = 0; k < entries.size; ++k) mean[entries.columns[k]] += entries.values[k];
      }
      for (int j = 0; j < dimension; ++j) mean[j] /= static_cast<double>(split[node].size());
      for (std::size_t j = 0; j < dataset->offset.size(); ++j) mean[j] -= dataset->offset[j];
    }
    return {Features(std::move(means)), {}, shape};
  }
};

Split dealt_in_turn(std::size_t rows, NodeId nodes) {
  Split split(nodes);
  for (std::size_t row = 0; row < rows; ++row) split[row % nodes].push_back(row);
  return split;
}

double bytes_of(const Dataset& dataset) {
  return 12.0 * static_cast<double>(dataset.features.non_zeros()) +
         16.0 * static_cast<double>(dataset.features.count());
}

// Shares the rows out as data["split"] says.
Source source_of(PreparedData rows, const Settings& data, DataShape shape, NodeId nodes) {
  const std::size_t count = rows.training.features.count();
  Source source{.features = rows.training.features.dimension(),
                .rows = static_cast<double>(has_rows(shape) ? count : nodes),
                .kept_bytes = bytes_of(rows.training)};
  if (shape == DataShape::classes) source.classes = static_cast<int>(rows.training.classes.size());
  if (rows.sparse && has_rows(shape)) {
    source.non_zeros = static_cast<double>(rows.training.features.non_zeros()) + 1;
  }
  SharedRows shared{nullptr, rows.sparse, shape, source.classes};
  if (rows.test) {
    source.kept_bytes += bytes_of(*rows.test);
    shared.dataset = std::make_shared<const Dataset>(std::move(*rows.test));
    shared.test = std::make_shared<const Data>(
        shared.gather(dealt_in_turn(shared.dataset->features.count(), 1)));
  }
  shared.dataset = std::make_shared<const Dataset>(std::move(rows.training));

  const Settings split = data["split"];
  source.random = split.type() == "shuffled" || split.type() == "dirichlet";
  source.even = split.type() == "shuffled" && count % nodes == 0;
  source.split_values = shared.dataset->owner_names;
  source.draw = [=, how = split.value(), place = split.place()](Stream stream) {
    return shared.gather(
        split_rows(*shared.dataset, Settings(how, place), nodes, stream.child("split")));
  };
  if (source.random && has_rows(shape)) {
    source.pooled = [=] { return shared.gather(dealt_in_turn(count, nodes)); };
  }
  return source;
}

}  // namespace

Source read_file_source(const Settings& data, DataShape shape, NodeId nodes, Notes& notes) {
  if (shape == DataShape::point) {
    if (data.has("target")) data["target"].refuse("points have no target; list it in \"ignore\"");
    if (data["intercept"].flag()) data["intercept"].refuse("points have no intercept");
  }
  const Targets targets = shape == DataShape::point     ? Targets::none
                          : shape == DataShape::labels  ? Targets::labels
                          : shape == DataShape::classes ? Targets::classes
                                                        : Targets::numbers;
  return source_of(read_dataset(data, targets, nodes, notes), data, shape, nodes);
}

}  // namespace consensim::problems
