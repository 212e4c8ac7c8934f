#include <algorithm>
#include <cmath>

#include <consensim/report/packer.hpp>

namespace consensim::report {
namespace {

// Whole numbers would only grow, so some must be a fraction.
bool is_of_thousandths(const Value::List& list) {
  const auto is_thousandths = [](const Value& item) {
    return item.is_number() && std::abs(item.number()) < 1e3 &&
           std::round(item.number() * 1e3) / 1e3 == item.number();
  };
  const auto is_fraction = [](const Value& item) {
    return item.number() != std::round(item.number());
  };
  return list.size() > 8 && std::ranges::all_of(list, is_thousandths) &&
         std::ranges::any_of(list, is_fraction);
}

Value steps_of(const Value::List& list) {
  Value::List steps;
  double last = 0;
  for (const Value& item : list) {
    const double next = std::round(item.number() * 1e3);
    steps.emplace_back(next - last);
    last = next;
  }
  return Value::Object{{"d", std::move(steps)}};
}

}  // namespace

Value Packer::pack(const Value& value) {
  Value::List items;
  if (value.is_list()) {
    if (is_of_thousandths(value.list())) return steps_of(value.list());
    for (const Value& item : value.list()) items.push_back(pack(item));
    return items;
  }
  if (value.is_text()) {
    const auto [known, is_new] = texts_.try_emplace(value.text(), written_);
    if (!is_new && value.text().size() > 8) return Value::Object{{"t", known->second}};
    ++written_;
  }
  if (!value.is_object()) return value;
  std::vector<std::string> keys;
  for (const auto& [key, member] : value.object()) {
    keys.push_back(key);
    items.push_back(pack(member));
  }
  const auto [shape, is_new] = numbers_.try_emplace(keys, shapes_.size());
  if (is_new) shapes_.emplace_back(Value::List(keys.begin(), keys.end()));
  Value packed;
  packed.set(std::to_string(shape->second), std::move(items));
  return packed;
}

Value pack(const Value& data) {
  Packer packer;
  Value all;
  all.set("packed", packer.pack(data));
  all.set("shapes", packer.shapes());
  return all;
}

}  // namespace consensim::report
