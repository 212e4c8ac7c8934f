#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <unordered_set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <consensim/core/error.hpp>
#include <consensim/core/numbers/math.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/study/scenario/sweep.hpp>

namespace consensim {
namespace {

using Kind = Type::Kind;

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

// What a range runs over: `integer`, `real`, or a kind with a unit.
Kind kind_of_range(const Settings& range, const Type* type) {
  const Value& end = range[range["to"].value().is_text() ? "to" : "from"].value();
  const Type* shape = type != nullptr ? alternative_for(end, *type) : nullptr;
  if (end.is_text()) {
    if (lower_case(end.text()).find("flop") != std::string::npos) return Kind::speed;
    if (shape != nullptr && shape->kind == Kind::fine_duration) return Kind::fine_duration;
    return end.text().find_first_of("bB") == std::string::npos ? Kind::duration : Kind::rate;
  }
  return shape != nullptr && shape->kind == Kind::integer ? Kind::integer : Kind::real;
}

double amount_of(const Settings& end, Kind kind) {
  resolve(end.value(), Type{.kind = kind}, end.place());
  if (kind == Kind::duration) return static_cast<double>(end.duration());
  if (kind == Kind::fine_duration) return end.fine_duration();
  if (kind == Kind::speed) return end.speed();
  return kind == Kind::rate ? end.rate() : end.real();
}

// With twelve digits, so that a step of 0.1 gives 0.3 and not the double next to it.
std::string tidy(double number) { return fmt::format("{:.12g}", number); }

// `units` are each 1,000 times the one before.
std::string with_unit(double amount, std::initializer_list<const char*> units) {
  const auto* unit = units.begin();
  for (; amount >= 1000 && unit + 1 != units.end(); ++unit) amount /= 1000;
  return tidy(amount) + *unit;
}

Value value_of(double amount, Kind kind) {
  const double whole = std::floor(amount + 0.5);
  if (kind == Kind::duration) return with_unit(whole, {"ns", "us", "ms", "s"});
  if (kind == Kind::fine_duration) return with_unit(to_digits(amount, 6), {"ns", "us", "ms", "s"});
  if (kind == Kind::speed) {
    return with_unit(to_digits(amount, 6),
                     {"FLOPS", "kFLOPS", "MFLOPS", "GFLOPS", "TFLOPS", "PFLOPS"});
  }
  if (kind == Kind::rate) {
    return with_unit(amount < 1000 ? amount : whole, {"bps", "kbps", "Mbps", "Gbps"});
  }
  return kind == Kind::integer ? Value(whole) : parse_json(tidy(amount));
}

// Gives the value of a range that has an index.
std::function<Value(std::int64_t)> read_range(const Settings& range, const Type* type) {
  const Kind kind = kind_of_range(range, type);
  const double from = amount_of(range["from"], kind);
  const double to = amount_of(range["to"], kind);
  const bool logarithmic = range["scale"].text() == "log";
  if (logarithmic && !(from > 0 && to > 0)) range.refuse("a log scale needs both ends above 0");

  const std::int64_t steps = range["count"].integer() - 1;
  return [=, start = range["from"].value(), end = range["to"].value()](std::int64_t i) {
    if (i == 0) return start;
    if (i == steps) return end;
    const auto between = [&](double first, double last) {
      const double sum = first * static_cast<double>(steps - i) + last * static_cast<double>(i);
      const bool cancels = std::abs(sum) < 1e-14 * std::abs(first) * static_cast<double>(steps - i);
      return cancels ? 0 : sum / static_cast<double>(steps);
    };
    return value_of(
        logarithmic ? math::exp(between(math::log(from), math::log(to))) : between(from, to), kind);
  };
}

std::vector<SweepValue> read_list(const Value::List& items, const std::string& place) {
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

}  // namespace

std::string SweepValue::text() const { return label.is_text() ? label.text() : to_json(label); }

Type range_type() {
  const Type end = types::either({types::real(), types::text()});
  return types::object(
      {parameter("from", end, "The first value: a number, a duration, a rate or a speed."),
       parameter("to", end, "The last value."),
       parameter("count", types::integer(2), "How many values, both ends included."),
       parameter("scale", types::choice({"linear", "log"}),
                 "Whether neighbouring values have equal differences or equal ratios.")
           .or_else("linear")});
}

std::int64_t count_values(const Value& written, const std::string& place) {
  if (written.is_list() && !written.list().empty()) return std::ssize(written.list());
  if (!written.is_object()) {
    Settings(written, place).refuse(R"(expected a list of values, or {"from", "to", "count"})");
  }
  return static_cast<std::int64_t>(resolve(written, range_type(), place)["count"].number());
}

SweepValues::SweepValues(const Value& written, const Type* type, std::string place)
    : place_(std::move(place)), size_(count_values(written, place_)) {
  if (written.is_list()) {
    listed_ = read_list(written.list(), place_);
  } else {
    range_ = read_range(Settings(resolve(written, range_type(), place_), place_), type);
  }
}

SweepValue SweepValues::operator[](std::int64_t index) const {
  if (!range_) return listed_[index];
  const Value value = range_(index);
  return {value, value};
}

Value SweepValues::label(std::int64_t index) const {
  return range_ ? range_(index) : listed_[index].label;
}

bool SweepValues::is_written(std::int64_t index) const {
  return !range_ || index == 0 || index == size_ - 1;
}

void SweepValues::check_steps() const {
  if (!range_) return;
  Value previous;
  for (std::int64_t index = 0; index < size_; ++index) {
    Value value = range_(index);
    if (value == previous) {
      throw InputError(place_, fmt::format("{} comes twice; lower the count", excerpt(value)));
    }
    previous = std::move(value);
  }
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
