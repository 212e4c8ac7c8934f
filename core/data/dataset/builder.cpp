#include <algorithm>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/dataset/builder.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/limits.hpp>

namespace consensim {
namespace {

// A column and a value, in arrays that are copied as they grow.
constexpr double bytes_per_non_zero = 3 * 12;

// Adds the text to both if it is new.
template <class Places>
std::uint32_t place_among(std::vector<std::string>& texts, Places& places, std::string_view text) {
  const auto found = places.find(text);
  if (found != places.end()) return found->second;
  return places.emplace(texts.emplace_back(text), places.size()).first->second;
}

}  // namespace

DatasetBuilder::DatasetBuilder(const Settings& data, Targets targets,
                               std::optional<LabelFile> labels, const Dataset* training)
    : path_(data["path"].text()),
      targets_(targets),
      labels_(std::move(labels)),
      drops_missing_(data["missing"].text() == "drop"),
      intercept_(data["intercept"].flag()),
      takes_words_(data["categories"].text() == "one_hot"),
      training_(training) {
  if (training != nullptr) dataset_.indexes = training->indexes;
  if (data.has("same_labels")) read_spellings(data["same_labels"]);
  if (training == nullptr && data["split"].type() == "given") {
    given_ends_ = data["split"]["rows"].reals();
    std::partial_sum(given_ends_.begin(), given_ends_.end(), given_ends_.begin());
  }
}

void DatasetBuilder::read_spellings(const Settings& lists) {
  if (!has_classes(targets_)) lists.refuse("it applies only to a problem of classes");
  for (const Settings& list : lists.items()) {
    const std::size_t first = meanings_.size();
    for (const Settings& item : list.items()) {
      const Label label = label_in(item);
      const std::size_t place = spellings_.place_of(label.text, label.number);
      if (place < first) item.refuse("this label is in two of the lists");
      if (place == meanings_.size()) meanings_.push_back(spellings_.labels()[first]);
    }
  }
}

void DatasetBuilder::name_columns(const std::vector<std::string>& header,
                                  std::span<const std::size_t> features,
                                  std::optional<std::size_t> target) {
  if (header.empty()) return;
  dataset_.header = header;
  dataset_.target_column = target;
  for (const std::size_t column : features) dataset_.names.push_back(header[column]);
}

void DatasetBuilder::set_word(std::size_t column, std::string_view word) {
  std::vector<WordCell>& cells = dataset_.word_cells;
  cells.push_back({dataset_.features.count(), static_cast<std::uint32_t>(column),
                   place_among(dataset_.words, word_places_, word)});
  if (cells.size() % (1 << 20) > 0) return;
  limits::require_memory(
      static_cast<double>(3 * sizeof(WordCell) * cells.size() + 200 * word_places_.size()), path_,
      fmt::format("the part up to row {}", met_));
}

void DatasetBuilder::add_owner() {
  if (owner_) dataset_.owners.push_back(place_among(dataset_.owner_names, owner_places_, *owner_));
  if (given_ends_.empty()) return;
  dataset_.owners.push_back(std::ranges::upper_bound(given_ends_, static_cast<double>(met_)) -
                            given_ends_.begin());
}

void DatasetBuilder::start(std::size_t features, std::string target) {
  const std::size_t dimension = features + (intercept_ ? 1 : 0);
  if (dimension == 0) throw InputError(path_, "it has no features, or all are ignored");
  if (dimension > limits::dimension) {
    throw InputError(path_, fmt::format("it has {} features; the limit on the dimension is {}",
                                        dimension, limits::dimension));
  }
  dataset_.features.set_dimension(static_cast<int>(features));
  if (!labels_) dataset_.target_name = std::move(target);
}

void DatasetBuilder::add_row(std::string_view target, std::optional<double> number,
                             std::int64_t line) {
  if (labels_ && met_ < labels_->labels.size()) {
    const Label& label = labels_->labels[met_];
    if (!label.number && is_missing(label.text)) return drop("the label", labels_->path);
    add_target(label.text, label.number, static_cast<std::int64_t>(met_) + 1);
  } else if (wants_targets()) {
    add_target(target, number, line);
  }
  add_owner();
  ++met_;
  SparseRows& rows = dataset_.features;
  rows.end_row();
  if (rows.non_zeros() < checked_non_zeros_ + (1 << 20)) return;
  checked_non_zeros_ = rows.non_zeros();
  limits::require_memory(static_cast<double>(rows.non_zeros()) * bytes_per_non_zero, path_,
                         fmt::format("the part up to row {}", met_));
}

void DatasetBuilder::add_target(std::string_view target, std::optional<double> number,
                                std::int64_t line) {
  if (has_classes(targets_)) {
    if (const auto place = meanings_.empty() ? std::nullopt : spellings_.find(target, number)) {
      target = meanings_[*place].text;
      number = meanings_[*place].number;
    }
    dataset_.targets.push_back(static_cast<double>(classes_.place_of(target, number)));
  } else if (targets_ == Targets::numbers) {
    if (!number) number = truth_value(target);
    if (!number) {
      throw InputError(
          place_of(targets_path(), line),
          fmt::format("the target {} is not a finite number; choose another "
                      "\"target\", or for classes the \"logistic\" or \"softmax\" problem",
                      in_quotes(target)));
    }
    dataset_.targets.push_back(*number);
  }
}

void DatasetBuilder::drop_row(const std::string& what, std::int64_t line) {
  drop(what, place_of(path_, line));
}

void DatasetBuilder::drop(const std::string& what, const std::string& place) {
  if (!drops_missing_) {
    throw InputError(place,
                     fmt::format("{} is missing in row {} of the data; set \"missing\": \"drop\" "
                                 "to leave out such rows",
                                 what, met_ + 1));
  }
  ++met_;
  dataset_.features.abandon_row();
  std::vector<WordCell>& cells = dataset_.word_cells;
  while (!cells.empty() && cells.back().row == dataset_.features.count()) cells.pop_back();
}

Dataset DatasetBuilder::finish(Notes& notes) && {
  const std::size_t kept = dataset_.features.count();
  if (labels_ && labels_->labels.size() != met_) {
    throw InputError(labels_->path, fmt::format("it has {}, but {} has {}",
                                                count_of(labels_->labels.size(), "label"), path_,
                                                count_of(met_, "row")));
  }
  if (kept == 0) {
    throw InputError(path_, met_ > 0 ? "every row has a missing value" : "it has no rows");
  }
  if (met_ > kept) {
    notes.push_back(fmt::format("{}: dropped {} with missing values, and kept {}", path_,
                                count_of(met_ - kept, "row"), kept));
  }
  // The scenario may also count the rows that are left for training.
  if (!given_ends_.empty() && given_ends_.back() != static_cast<double>(met_))
    dataset_.owners.clear();
  dataset_.classes = classes_.labels();
  dataset_.path = path_;
  dataset_.targets_path = targets_path();
  return std::move(dataset_);
}

}  // namespace consensim
