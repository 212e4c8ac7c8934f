#include <cmath>
#include <filesystem>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/activity.hpp>
#include <consensim/core/data/dataset/scaling.hpp>
#include <consensim/core/data/formats/data_file.hpp>
#include <consensim/core/data/quoting.hpp>

namespace consensim {
namespace {

// The settings of the training rows, for another file.
Value with_test_file(const Settings& data) {
  Value keys = data.value();
  for (const char* own : {"labels", "names", "variable"}) keys.erase(own);
  for (const auto& [key, value] : data["test"].value().object()) keys.set(key, value);
  return keys;
}

Dataset read_test_rows(const Settings& data, const Dataset& training, Targets targets,
                       Notes& notes) {
  const Value keys = with_test_file(data);
  Dataset test = read_data_file(Settings(keys, data.place()), targets, notes, &training);
  if (test.features.dimension() != training.features.dimension()) {
    throw InputError(test.path, fmt::format("it has {}, but the training rows in {} have {}",
                                            count_of(test.features.dimension(), "feature"),
                                            training.path, training.features.dimension()));
  }
  return test;
}

Dataset take_test_share(Dataset& training, const Settings& share) {
  const std::size_t rows = training.features.count();
  const auto count = static_cast<std::size_t>(std::round(share.real() * static_cast<double>(rows)));
  if (count == 0) share.refuse(fmt::format("of {} it rounds to none", count_of(rows, "row")));
  return set_aside(training, count);
}

// Small tables are quick either way, and their solvers are then the more exact.
bool is_worth_keeping_sparse(const SparseRows& rows) {
  const double cells = static_cast<double>(rows.count()) * rows.dimension();
  return cells > 1e5 && 3.0 * static_cast<double>(rows.non_zeros()) <= cells;
}

PreparedData prepare_dataset(Dataset training, std::optional<Dataset> test, const Settings& data,
                             Targets targets, NodeId nodes, Notes& notes) {
  encode_categories(training, test, notes);
  if (data.has("test") && data["test"].has("share"))
    test = take_test_share(training, data["test"]["share"]);
  if (const std::size_t count = training.features.count(); count < nodes) {
    throw InputError(training.path,
                     fmt::format("it has {}{}, fewer than the {} nodes; each node needs a row",
                                 count_of(count, "row"), test ? " for training" : "", nodes));
  }
  seat_owners(training, data["split"], nodes);
  const bool sparse = is_worth_keeping_sparse(training.features);
  PreparedData rows{std::move(training), std::move(test), sparse};
  number_classes(rows, data, targets, notes);
  scale_features(rows, data, notes);
  return rows;
}

}  // namespace

PreparedData read_dataset(const Settings& data, Targets targets, NodeId nodes, Notes& notes) {
  if (data.has("test")) {
    const Settings test = data["test"];
    if (targets == Targets::none) test.refuse("this problem has no targets to test");
    if (test.has("share") ? test.value().object().size() > 1
                          : !test.has("path") && !test.has("variable")) {
      test.refuse(R"(give either a "path" or a "share")");
    }
  }
  Activity activity("Reading " + std::filesystem::path(data["path"].text()).filename().string());
  Dataset training = read_data_file(data, targets, notes);
  std::optional<Dataset> test;
  if (data.has("test") && !data["test"].has("share")) {
    activity.report("the test rows");
    test = read_test_rows(data, training, targets, notes);
  }
  activity.report("scaling the rows");
  return prepare_dataset(std::move(training), std::move(test), data, targets, nodes, notes);
}

}  // namespace consensim
