#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/dataset/classes.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

// As in: 3: "a", "b" and "c".
std::string describe_classes(const std::vector<Label>& classes) {
  const auto name = [&](std::size_t i) { return in_quotes(classes[i].text); };
  return fmt::format("{}: {}", classes.size(), list_first(10, classes.size(), name));
}

void sort_classes(std::vector<Label>& classes) {
  if (std::ranges::all_of(classes, [](const Label& label) { return label.number.has_value(); })) {
    std::ranges::sort(classes, {}, &Label::number);
  } else {
    std::ranges::sort(classes, {}, [](const Label& label) { return lower_case(label.text); });
  }
}

// The target that each class becomes.
std::vector<double> signs_of(const Dataset& training, const Settings& data) {
  const std::vector<Label>& classes = training.classes;
  if (!data.has("positive")) {
    if (classes.size() == 2) return {-1, 1};
    throw InputError(
        training.targets_path,
        fmt::format("this problem needs two classes, but {} has {}{}", training.target_name,
                    describe_classes(classes),
                    classes.size() < 2 ? ""
                                       : R"(; list those that count as +1 under "positive", or )"
                                         R"(use the "softmax" problem)"));
  }
  const Settings positive = data["positive"];
  std::vector<double> signs(classes.size(), -1);
  const ClassList known(classes);
  for (const Settings& item :
       positive.value().is_list() ? positive.items() : std::vector{positive}) {
    const Label label = label_in(item);
    const std::optional<std::size_t> place = known.find(label.text, label.number);
    if (!place) {
      item.refuse(fmt::format("no row has this label; {} has {}", training.target_name,
                              describe_classes(classes)));
    }
    signs[*place] = 1;
  }
  if (std::ranges::count(signs, -1.0) == 0) positive.refuse("it leaves no class to count as -1");
  return signs;
}

std::vector<double> numbers_of(const Dataset& training) {
  const std::size_t count = training.classes.size();
  // Measurements taken for classes would make a model of absurd size.
  const bool measured = count > 100 && 2 * count > training.targets.size();
  if (count < 2 || measured) {
    throw InputError(training.targets_path,
                     fmt::format("this problem needs {}, but {} has {}",
                                 measured ? "classes that many rows share" : "two classes or more",
                                 training.target_name, describe_classes(training.classes)));
  }
  std::vector<double> numbers(count);
  for (std::size_t i = 0; i < count; ++i) numbers[i] = static_cast<double>(i);
  return numbers;
}

// Returns how many rows have a class that is not among `classes`. They get the target -1.
std::int64_t translate(Dataset& rows, const std::vector<Label>& given,
                       const std::vector<Label>& classes, const std::vector<double>& targets) {
  ClassList known(classes);
  std::vector<std::size_t> places;
  places.reserve(given.size());
  for (const Label& label : given) places.push_back(known.place_of(label.text, label.number));
  std::int64_t strangers = 0;
  for (double& target : rows.targets) {
    const std::size_t place = places[static_cast<std::size_t>(target)];
    strangers += place >= targets.size() ? 1 : 0;
    target = place < targets.size() ? targets[place] : -1;
  }
  return strangers;
}

// The value of "same_labels" for two spellings of the same classes.
std::string pairs_in_order(const std::vector<Label>& classes, std::vector<Label> others) {
  if (others.size() != classes.size() || others.size() > 10) return "[[..., ...], ...]";
  sort_classes(others);
  Value::List pairs;
  for (std::size_t i = 0; i < others.size(); ++i) {
    if (others[i].text == classes[i].text) continue;
    pairs.emplace_back(Value::List{classes[i].text, others[i].text});
  }
  return to_json(pairs);
}

}  // namespace

Label label_in(const Settings& item) {
  const std::string text = item.value().is_text() ? item.text() : fmt::to_string(item.real());
  return {text, plain_number(text)};
}

ClassList::ClassList(const std::vector<Label>& labels) {
  for (const Label& label : labels) place_of(label.text, label.number);
}

std::size_t ClassList::place_of(std::string_view text, std::optional<double> number) {
  const std::size_t next = labels_.size();
  const std::size_t place = number ? numbers_.try_emplace(*number, next).first->second
                                   : words_.try_emplace(lower_case(text), next).first->second;
  if (place == next) labels_.push_back({std::string(text), number});
  return place;
}

std::optional<std::size_t> ClassList::find(std::string_view text,
                                           std::optional<double> number) const {
  const auto in = [](const auto& places, const auto& key) {
    const auto found = places.find(key);
    return found == places.end() ? std::nullopt : std::optional(found->second);
  };
  return number ? in(numbers_, *number) : in(words_, lower_case(text));
}

void number_classes(PreparedData& rows, const Settings& data, Targets targets, Notes& notes) {
  if (data.has("positive") && targets != Targets::labels) {
    data["positive"].refuse("it applies only to a problem of two classes, such as \"logistic\"");
  }
  if (!has_classes(targets)) return;
  Dataset& training = rows.training;
  const std::vector<Label> met = training.classes;
  sort_classes(training.classes);
  const std::vector<double> meaning =
      targets == Targets::labels ? signs_of(training, data) : numbers_of(training);
  translate(training, met, training.classes, meaning);
  if (!rows.test) return;
  Dataset& test = *rows.test;
  const std::int64_t strangers = translate(test, test.classes, training.classes, meaning);
  if (strangers == 0) return;
  // With two classes, another label is rather the sign of another coding, such as 0 for -1.
  const bool recoded = targets == Targets::labels && !data.has("positive");
  if (recoded || std::cmp_equal(strangers, test.targets.size())) {
    throw InputError(
        test.targets_path,
        fmt::format(R"(its classes are {}, but the training rows have {}; "same_labels": {} )"
                    "would pair them in order",
                    describe_classes(test.classes), describe_classes(training.classes),
                    pairs_in_order(training.classes, test.classes)));
  }
  notes.push_back(fmt::format("{}: a class that no training row has is on {}, counted as {}",
                              test.targets_path, count_of(strangers, "test row"),
                              targets == Targets::labels ? "-1" : "wrong"));
}

}  // namespace consensim
