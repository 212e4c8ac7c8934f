// What the readers of data sets share: missing cells, class labels and limits.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <consensim/core/data/dataset/classes.hpp>

namespace consensim {

// The targets in a file of their own, `data.labels`: one for each row, dropped rows included.
struct LabelFile {
  std::string path;
  std::vector<Label> labels;
};

// A reader calls `start` once. For each row it sets the features, and then adds or drops the row.
// Memory follows the non-zeros.
class DatasetBuilder {
 public:
  // With `training`, which must outlive the builder, these are test rows.
  DatasetBuilder(const Settings& data, Targets targets, std::optional<LabelFile> labels,
                 const Dataset* training);

  const Dataset* training() const { return training_; }
  // Whether features may be words.
  bool takes_words() const { return takes_words_; }

  // Whether each row has a target among its cells.
  bool wants_targets() const { return targets_ != Targets::none && !labels_; }

  // Refuses a number of features past the limit. `target` names the targets in messages.
  void start(std::size_t features, std::string target = "the label");

  // `header` is empty if the columns have no names.
  void name_columns(const std::vector<std::string>& header, std::span<const std::size_t> features,
                    std::optional<std::size_t> target);

  // For a format whose width shows only in its entries. Test rows are given that of the training
  // rows, and leave out what lies beyond it.
  std::optional<IndexRange>& indexes() { return dataset_.indexes; }

  // In any order, and each column at most once. Those left out are 0.
  void set(std::size_t column, double value) { dataset_.features.set(column, value); }
  void set_word(std::size_t column, std::string_view word);
  // For every row, where a column says which node holds it.
  void set_owner(std::string_view owner) { owner_ = owner; }

  // `number` is the value of `target`, if that is a number. Both count only if `wants_targets`.
  void add_row(std::string_view target, std::optional<double> number, std::int64_t line);
  // Instead of add_row, for a row that lacks `what`. Refuses it unless such rows are to be dropped.
  void drop_row(const std::string& what, std::int64_t line);

  // The rows as they were read: `read_dataset` does the rest.
  Dataset finish(Notes& notes) &&;

 private:
  using Places = std::map<std::string, std::uint32_t, std::less<>>;

  void read_spellings(const Settings& lists);
  void add_owner();
  void add_target(std::string_view target, std::optional<double> number, std::int64_t line);
  void drop(const std::string& what, const std::string& place);
  const std::string& targets_path() const { return labels_ ? labels_->path : path_; }

  std::string path_;
  Targets targets_;
  std::optional<LabelFile> labels_;
  bool drops_missing_;
  bool intercept_;
  bool takes_words_;
  const Dataset* training_;
  // Where each node's rows end in the file, if the scenario says so.
  std::vector<double> given_ends_;
  std::optional<std::string> owner_;
  Places owner_places_;
  Places word_places_;
  ClassList spellings_;          // the labels under "same_labels"
  std::vector<Label> meanings_;  // of each of those
  Dataset dataset_;
  std::size_t met_ = 0;  // rows, whether kept or dropped
  std::size_t checked_non_zeros_ = 0;
  ClassList classes_;
};

}  // namespace consensim
