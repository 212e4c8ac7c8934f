#include <cmath>
#include <filesystem>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/activity.hpp>
#include <consensim/core/data/dataset/scaling.hpp>
#include <consensim/core/data/formats/data_file.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/table_text.hpp>

namespace consensim {
namespace {

Type split_type() {
  return types::variant(
      {{"round_robin", "Row r goes to node r mod n.", {}},
       {"shuffled", "The same after a random shuffle, drawn afresh in each trial.", {}},
       {"sorted",
        "Each node gets a run of the rows in order of target, or of the first feature where there "
        "is no target.",
        {}},
       {"dirichlet",
        "Each class is shared out in random proportions. More than 100 distinct targets count as "
        "ten classes of equal size.",
        {parameter("alpha", types::positive(),
                   "The concentration: small values give a class to few nodes.")}},
       {"given",
        "Each node in turn gets a run of the rows, in the file's order.",
        {parameter("rows", types::list(types::integer(1)), "How many, for each node.")}},
       {"column",
        "Each node gets the rows that have one value in a column, such as a client's id.",
        {parameter("column", column_type(),
                   "The column, by name or index from 0. It is no feature."),
         parameter("values", types::list(types::either({types::real(), types::text()})),
                   "The value of each node; in order of number, or else of text, if left out.")
             .optional()}}});
}

Parameter names_parameter() {
  return parameter("names", types::list(types::text()),
                   "A name for each column, where the file has no header.")
      .optional();
}

Type test_type() {
  using namespace types;
  std::vector<Parameter> keys = with_table_keys(
      {parameter("path", path(), "A file of test rows, which is read like the training rows.")
           .optional(),
       labels_parameter(), names_parameter(),
       parameter(
           "share", fraction(),
           "Or this share of the file's own rows, chosen at random but the same in every trial.")
           .optional()},
      "");
  std::erase_if(keys, [](const Parameter& key) { return key.name == "columns"; });
  return object(std::move(keys));
}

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

}  // namespace

Declaration data_file_declaration() {
  using namespace types;
  const Type column = column_type();
  Declaration file{
      "file",
      "Rows of a LIBSVM, CSV, ARFF, Matrix Market, IDX, .npy, .npz or .mat file, split over the "
      "nodes.",
      {parameter("path", path(), "The file."),
       parameter("format", choice({"libsvm", "csv", "tsv", "arff", "mtx"}),
                 "Told from the content if left out.")
           .optional(),
       labels_parameter(), names_parameter(),
       parameter("target", column,
                 "The column to predict, by name or index from 0; the last if left out.")
           .optional(),
       parameter("ignore", list(column, 0),
                 "Columns to leave out, by name or index from 0; in LIBSVM, by the file's indexes.")
           .or_else(Value::List{}),
       parameter("missing", choice({"refuse", "drop"}), "What to do with a row that lacks a value.")
           .or_else("refuse"),
       parameter("categories", choice({"refuse", "one_hot"}),
                 "What to do with a column of text; \"one_hot\" makes a feature of each value.")
           .or_else("refuse"),
       parameter("same_labels", list(list(either({real(), text()}), 2)),
                 "Lists of labels that mean one class, as in [[\"low\", \"low.\"]].")
           .optional(),
       parameter("positive", either({real(), text(), list(either({real(), text()}))}),
                 "The labels that count as +1 in a problem of two classes; the others are -1.")
           .optional(),
       parameter("scale", either({positive(), choice({"unit_rows"})}),
                 "A factor for every feature, or \"unit_rows\" to give each row the length 1.")
           .optional(),
       parameter("standardize", flag(), "Give each feature mean 0 and population variance 1.")
           .or_else(false),
       parameter("intercept", flag(), "Add a last feature that is always 1.").or_else(false),
       parameter("test", test_type(), "Rows that no node holds, for the metric `test_error`.")
           .optional(),
       parameter("split", split_type(), "Which node gets which rows.").or_else("round_robin")}};
  file.parameters =
      with_table_keys(std::move(file.parameters), "The features, if not all columns.");
  return file;
}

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

}  // namespace consensim
