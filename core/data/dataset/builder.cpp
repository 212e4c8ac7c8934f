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

}  // namespace

DatasetBuilder::DatasetBuilder(const Settings& data, Targets targets,
                               std::optional<LabelFile> labels)
    : path_(data["path"].text()),
      targets_(targets),
      labels_(std::move(labels)),
      drops_missing_(data["missing"].text() == "drop"),
      intercept_(data["intercept"].flag()) {}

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

void DatasetBuilder::set(std::span<const double> features) {
  for (std::size_t column = 0; column < features.size(); ++column) set(column, features[column]);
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
  if (targets_ == Targets::labels || targets_ == Targets::classes) {
    dataset_.targets.push_back(static_cast<double>(classes_.place_of(target, number)));
  } else if (targets_ == Targets::numbers) {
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
  dataset_.classes = classes_.labels();
  dataset_.path = path_;
  dataset_.targets_path = targets_path();
  return std::move(dataset_);
}

}  // namespace consensim
