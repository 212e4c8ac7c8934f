#include <cmath>

#include <fmt/format.h>

#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>

namespace consensim {
namespace {

std::string describe_bounds(const Type& type) {
  const bool has_low = std::isfinite(type.low);
  const bool has_high = type.high < types::largest_integer;
  if (has_low && has_high && !type.excludes_low && !type.excludes_high) {
    return fmt::format(" from {} to {}", type.low, type.high);
  }
  std::string text;
  if (has_low) text += fmt::format(" {} {}", type.excludes_low ? "above" : "of at least", type.low);
  if (has_low && has_high) text += " and";
  if (has_high) text += fmt::format(" {} {}", type.excludes_high ? "below" : "at most", type.high);
  return text;
}

std::string describe_list(const Type& type) {
  const std::string item = describe(type.parts.front());
  if (type.low == type.high) return fmt::format("a list of {}, each {}", type.low, item);
  if (type.low > 1) return fmt::format("a list of {} or more, each {}", type.low, item);
  return fmt::format("a {}list, each item {}", type.low > 0 ? "non-empty " : "", item);
}

template <class Items, class Phrase>
std::vector<std::string> phrases(const Items& items, Phrase phrase) {
  std::vector<std::string> all;
  all.reserve(items.size());
  for (const auto& item : items) all.push_back(phrase(item));
  return all;
}

std::string describe_part(const Type& part) {
  return part.name.empty() ? describe(part) : "a " + part.name;
}

}  // namespace

std::string describe(const Type& type) {
  const auto name = [](const auto& item) { return item.name; };
  switch (type.kind) {
    case Type::Kind::flag:
      return "true or false";
    case Type::Kind::integer:
      return "a whole number" + describe_bounds(type);
    case Type::Kind::real:
      return "a number" + describe_bounds(type);
    case Type::Kind::text:
      return "text";
    case Type::Kind::path:
      return "the path of a file";
    case Type::Kind::choice:
      return list_of(phrases(type.choices, [](const auto& text) { return '"' + text + '"'; }));
    case Type::Kind::duration:
      return fmt::format("a duration{} such as \"5ms\"", type.excludes_low ? " above 0" : "");
    case Type::Kind::fine_duration:
      return "a duration such as \"2us\" or \"0.4ns\"";
    case Type::Kind::speed:
      return "a speed such as \"5GFLOPS\"";
    case Type::Kind::energy:
      return type.excludes_low ? "an energy above 0 such as \"5J\"" : "an energy such as \"50nJ\"";
    case Type::Kind::power:
      return "a power such as \"52.2mW\"";
    case Type::Kind::rate:
      return "a rate such as \"10Mbps\"";
    case Type::Kind::list:
      return describe_list(type);
    case Type::Kind::tuple:
      return fmt::format("a list of {}", list_of(phrases(type.parts, describe_part), "and"));
    case Type::Kind::object:
      return "an object with " + list_of(phrases(type.fields, name), "and");
    case Type::Kind::variant:
      return "an object whose type is " + list_of(phrases(type.variants, name));
    case Type::Kind::either:
      return list_of(phrases(type.parts, describe_part));
    case Type::Kind::anything:
      break;
  }
  return "any value";
}

}  // namespace consensim
