// The values that a sweep lists, and their labels.

#include <filesystem>
#include <map>
#include <unordered_set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/study/scenario/sweep.hpp>

namespace consensim {
namespace {

Value own_label(const Value& value) {
  if (value.is_null()) return "unset";  // pandas would read "null" as a missing value
  return value.is_text() || value.is_number() ? value : Value(to_json(value));
}

SweepValue read_item(const Value& item, const std::string& place) {
  if (item.find("label") == nullptr) return {item, own_label(item)};
  const Type label = types::either({types::text(), types::real()});
  SweepValue read{item, resolve(item["label"], label, place + ".label")};
  read.value.erase("label");
  if (read.value.object().size() == 1 && item.find("value") != nullptr) read.value = item["value"];
  return read;
}

// The path of each value within an object that is no object itself, and its words in a label.
using Leaves = std::vector<std::pair<std::string, std::string>>;

void collect_leaves(const Value& object, const std::string& path, Leaves& leaves) {
  for (const auto& [key, member] : object.object()) {
    const std::string place = fmt::format("{}.{}", path, key);
    if (member.is_object()) {
      collect_leaves(member, place, leaves);
    } else if (member.is_text() && (same_name(key, "type") || same_name(key, "path"))) {
      leaves.emplace_back(place, std::filesystem::path(member.text()).filename());
    } else {
      const std::string text = SweepValue{member, own_label(member)}.text();
      leaves.emplace_back(place, text.size() > 24 ? key : fmt::format("{}={}", key, text));
    }
  }
}

// Calls an object that has no label by its type or file, and by what tells it from the others of
// that type: "ring", "random density=0.2".
void shorten_labels(std::vector<SweepValue>& values, std::unordered_set<std::string> taken) {
  const auto is_unnamed = [](const SweepValue& item) {
    return item.value.is_object() && !item.value.object().empty() &&
           item.label == own_label(item.value);
  };
  const auto leaves_of = [](const SweepValue& item) {
    Leaves leaves;
    collect_leaves(item.value, "", leaves);
    return leaves;
  };
  std::map<std::string, int> of_type;
  std::map<std::pair<std::string, Leaves::value_type>, int> with_leaf;
  for (const SweepValue& item : values) {
    if (!is_unnamed(item)) continue;
    const std::string type = to_json(item.value["type"]);
    ++of_type[type];
    for (const auto& leaf : leaves_of(item)) ++with_leaf[{type, leaf}];
  }
  for (SweepValue& item : values) {
    if (!is_unnamed(item)) continue;
    const std::string type = to_json(item.value["type"]);
    const bool is_file = item.value["path"].is_text();
    std::vector<std::string> words;
    for (const auto& leaf : leaves_of(item)) {
      const bool names_it = same_name(leaf.first, is_file ? ".path" : ".type");
      const bool is_all = type == "null" && of_type[type] == 1;
      if (names_it || is_all || with_leaf[{type, leaf}] < of_type[type]) {
        words.insert(names_it ? words.begin() : words.end(), leaf.second);
      }
    }
    const std::string name = words.empty() ? "plain" : fmt::format("{}", fmt::join(words, " "));
    std::string label = name;
    if (taken.contains(label)) label = fmt::format("{} #{}", name, &item - values.data() + 1);
    if (taken.insert(label).second) item.label = label;
  }
}

}  // namespace

std::vector<SweepValue> read_sweep_list(const Value::List& items, const std::string& place) {
  std::vector<SweepValue> values;
  std::unordered_set<std::string> labels;
  for (const Value& item : items) {
    values.push_back(read_item(item, fmt::format("{}[{}]", place, values.size())));
    if (labels.insert(values.back().text()).second) continue;
    throw InputError(place, fmt::format("{} comes twice; keep one, or give each its own label",
                                        excerpt(values.back().label)));
  }
  shorten_labels(values, std::move(labels));
  return values;
}

Value as_item(const SweepValue& value) {
  if (value.label == own_label(value.value)) return value.value;
  Value item = Value::Object{{"label", value.label}};
  if (!value.value.is_object()) {
    item.set("value", value.value);
  } else {
    item.object().insert(item.object().end(), value.value.object().begin(),
                         value.value.object().end());
  }
  return item;
}

}  // namespace consensim
