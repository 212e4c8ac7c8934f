// The keys of a data set in a file.
#include <utility>

#include <consensim/core/data/dataset/dataset.hpp>
#include <consensim/core/data/formats/data_file.hpp>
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

}  // namespace consensim
