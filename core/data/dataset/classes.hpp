// From the labels in a file to the targets of a problem.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/data/dataset/dataset.hpp>

namespace consensim {

constexpr bool has_classes(Targets targets) {
  return targets == Targets::labels || targets == Targets::classes;
}

// A label that the scenario gives as text or as a number.
Label label_in(const Settings& item);

// Distinct labels in the order in which they are met. "1" is "+1.0", and "yes" is "Yes".
class ClassList {
 public:
  ClassList() = default;
  explicit ClassList(const std::vector<Label>& labels);

  // Adds the label if it is new.
  std::size_t place_of(std::string_view text, std::optional<double> number);
  std::optional<std::size_t> find(std::string_view text, std::optional<double> number) const;
  const std::vector<Label>& labels() const { return labels_; }

 private:
  std::vector<Label> labels_;
  std::map<double, std::size_t> numbers_;
  std::map<std::string, std::size_t> words_;
};

// Puts the classes in order, and turns the targets from places among them into what `targets` asks.
void number_classes(PreparedData& rows, const Settings& data, Targets targets, Notes& notes);

}  // namespace consensim
