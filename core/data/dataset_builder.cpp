#include <algorithm>

#include <fmt/core.h>

#include <consensim/core/data/dataset_builder.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

constexpr std::size_t most_classes_shown = 10;

}  // namespace

DatasetBuilder::DatasetBuilder(const Settings& data, Targets targets, std::size_t most_rows,
                               std::size_t features)
    : path_(data["path"].text()),
      targets_(targets),
      drops_missing_(data["missing"].text() == "drop") {
  const std::size_t dimension = features + (data["intercept"].flag() ? 1 : 0);
  if (dimension == 0) throw InputError(path_, "it has no features, or all are ignored");
  if (dimension > limits::dimension) {
    throw InputError(path_, fmt::format("it has {} features; the limit on the dimension is {}",
                                        dimension, limits::dimension));
  }
  const int size = static_cast<int>(dimension);
  limits::require_memory(static_cast<double>(most_rows) * sizeof(double) * (padded(size) + 1),
                         path_, fmt::format("a table of {} by {}", most_rows, dimension));
  dataset_.features = Rows(most_rows, size);
}

void DatasetBuilder::add_row(std::string_view target, std::optional<double> number,
                             std::int64_t line) {
  ++rows_;
  if (targets_ == Targets::labels) {
    dataset_.targets.push_back(static_cast<double>(class_of(target, number)));
  } else if (targets_ == Targets::numbers) {
    if (!number) {
      throw InputError(place_of(path_, line),
                       fmt::format("the target {} is not a finite number; choose another "
                                   "\"target\", or the \"logistic\" problem for two classes",
                                   in_quotes(target)));
    }
    dataset_.targets.push_back(*number);
  }
}

void DatasetBuilder::drop_row(const std::string& what, std::int64_t line) {
  if (!drops_missing_) {
    throw InputError(place_of(path_, line),
                     fmt::format("{} is missing in row {} of the data; set \"missing\": \"drop\" "
                                 "to leave out such rows",
                                 what, rows_ + 1));
  }
  ++dropped_;
  std::fill_n(features(), dataset_.features.dimension(), 0.0);
}

std::size_t DatasetBuilder::class_of(std::string_view text, std::optional<double> number) {
  const auto found = std::ranges::find_if(classes_, [&](const Label& label) {
    return number ? label.number == number : same_name(label.text, text);
  });
  const std::size_t index = found - classes_.begin();
  if (index == classes_.size() && index <= most_classes_shown) {
    classes_.push_back({std::string(text), number});
  }
  return index;
}

void DatasetBuilder::turn_classes_into_signs(const std::string& target) {
  if (classes_.size() != 2) {
    const bool many = classes_.size() > most_classes_shown;
    std::vector<std::string> names;
    names.reserve(classes_.size());
    for (const Label& label : classes_) names.push_back(in_quotes(label.text));
    if (many) names.back() = "more";
    const std::string count = many ? "many" : std::to_string(classes_.size());
    throw InputError(path_, fmt::format("logistic regression needs two classes, but {} has {}: {}",
                                        target, count, list_of(names, "and")));
  }
  const Label& first = classes_[0];
  const Label& second = classes_[1];
  const bool second_is_greater = first.number && second.number
                                     ? *first.number < *second.number
                                     : lower_case(first.text) < lower_case(second.text);
  for (double& label : dataset_.targets) label = (label == 1) == second_is_greater ? 1 : -1;
}

Dataset DatasetBuilder::finish(const std::string& target, Notes& notes) && {
  if (rows_ == 0) {
    throw InputError(path_, dropped_ > 0 ? "every row has a missing value" : "it has no rows");
  }
  if (targets_ == Targets::labels) turn_classes_into_signs(target);
  if (dropped_ > 0) {
    notes.push_back(fmt::format("{}: dropped {} with missing values, and kept {}", path_,
                                count_of(dropped_, "row"), rows_));
  }
  dataset_.features.resize(rows_);
  return std::move(dataset_);
}

}  // namespace consensim
