#include <algorithm>
#include <cmath>
#include <filesystem>

#include <fmt/format.h>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/core/settings/units.hpp>

namespace consensim {
namespace {

using Kind = Type::Kind;

template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.push_back(item.name);
  return names;
}

bool within(double number, const Type& type) {
  return (type.excludes_low ? number > type.low : number >= type.low) &&
         (type.excludes_high ? number < type.high : number <= type.high);
}

const std::string* find_choice(const Type& type, std::string_view name) {
  const auto found = std::ranges::find_if(
      type.choices, [&](const std::string& choice) { return same_name(choice, trim(name)); });
  return found == type.choices.end() ? nullptr : &*found;
}

bool starts_like_number(std::string_view text) {
  return trim(text).find_first_of("0123456789+-.") == 0;
}

using MeasureParser = double (*)(std::string_view);

// Null for a kind that has no unit.
MeasureParser parser_of(Kind kind) {
  if (kind == Kind::rate) return parse_rate;
  if (kind == Kind::speed) return parse_speed;
  if (kind == Kind::energy) return parse_energy;
  if (kind == Kind::power) return parse_power;
  if (kind == Kind::fine_duration) return parse_fine_duration;
  if (kind != Kind::duration) return nullptr;
  return [](std::string_view text) { return static_cast<double>(parse_duration(text)); };
}

// Whether `value` is plainly meant as this type, which is no `either`. It may still be out of
// range.
bool has_shape(const Value& value, const Type& type) {
  if (parser_of(type.kind) != nullptr) {
    return value.is_number() || (value.is_text() && starts_like_number(value.text()));
  }
  switch (type.kind) {
    case Kind::flag:
      return value.is_flag();
    case Kind::integer:
    case Kind::real:
      return value.is_number();
    case Kind::text:
    case Kind::path:
      return value.is_text();
    case Kind::choice:
      return value.is_text() && find_choice(type, value.text()) != nullptr;
    case Kind::list:
    case Kind::tuple:
      return value.is_list();
    case Kind::object:
      return value.is_object();
    case Kind::variant:
      return value.is_object() || (value.is_text() && find_variant(type, value.text()) != nullptr);
    default:
      return true;
  }
}

// Every name that may stand alone as a value of this type.
void collect_words(const Type& type, std::vector<std::string>& words) {
  words.insert(words.end(), type.choices.begin(), type.choices.end());
  for (const Declaration& variant : type.variants) words.push_back(variant.name);
  if (type.kind != Kind::either) return;
  for (const Type& part : type.parts) collect_words(part, words);
}

[[noreturn]] void refuse(const Value& value, const std::string& place, const std::string& cause) {
  throw InputError(place, fmt::format("{} is not allowed; {}", excerpt(value), cause));
}

[[noreturn]] void refuse_as(const Value& value, const Type& type, const std::string& place) {
  std::vector<std::string> words;
  collect_words(type, words);
  if (!value.is_text() || words.empty()) refuse(value, place, "expected " + describe(type));
  std::string advice = suggest(value.text(), words);
  if (type.kind == Kind::either && !advice.starts_with("did")) {
    advice = "expected " + describe(type);
  }
  refuse(value, place, advice);
}

Value resolve_number(const Value& value, const Type& type, const std::string& place) {
  const double number = value.number();
  if (type.kind == Kind::integer && number > types::largest_integer) {
    refuse(value, place, fmt::format("expected at most {}", type.high));
  }
  const bool whole_enough = type.kind == Kind::real || number == std::floor(number);
  if (!std::isfinite(number) || !whole_enough || !within(number, type)) {
    refuse_as(value, type, place);
  }
  return value;
}

Value resolve_measure(const Value& value, const Type& type, const std::string& place) {
  const std::string text = value.is_text() ? value.text() : to_json(value);
  double amount = 0;
  try {
    amount = parser_of(type.kind)(text);
  } catch (const InputError& error) {
    refuse(value, place, error.what());
  }
  if (!within(amount, type)) refuse_as(value, type, place);
  return value;
}

Value resolve_path(const Value& value, InputFiles& files) {
  namespace fs = std::filesystem;
  const fs::path folder = files.folder.empty() ? fs::current_path() : fs::absolute(files.folder);
  std::error_code unreachable;  // left for the file's reader to report
  const fs::path path = fs::weakly_canonical(folder / value.text(), unreachable);
  return files.paths.emplace_back(unreachable ? folder / value.text() : path);
}

Value resolve_list(const Value& value, const Type& type, const std::string& place,
                   InputFiles& files) {
  const Value::List& items = value.list();
  if (!within(static_cast<double>(items.size()), type)) refuse_as(value, type, place);
  Value::List resolved;
  resolved.reserve(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Type& part = type.parts[type.kind == Kind::tuple ? i : 0];
    resolved.push_back(resolve(items[i], part, fmt::format("{}[{}]", place, i), files));
  }
  return resolved;
}

void check_keys(const Value& value, const std::vector<std::string>& allowed,
                const std::string& place) {
  for (const auto& member : value.object()) {
    const std::string& key = member.first;
    const auto matches = [&](const std::string& name) { return same_name(name, key); };
    if (std::ranges::none_of(allowed, matches)) {
      throw InputError(member_place(place, key), "unknown key; " + suggest(key, allowed));
    }
    if (value.find(key) != &member.second) {
      throw InputError(member_place(place, key), "this key is given twice; keep one");
    }
  }
}

// Null for an optional parameter that is left out.
Value resolve_field(const Value* given, const Parameter& field, const std::string& place,
                    InputFiles& files) {
  if (field.tuning) {
    const bool asked = given != nullptr && given->is_text() && same_name(given->text(), "tune");
    if (asked || (given == nullptr && field.fallback.is_null())) {
      const Value& expansion = field.tuning->expands_to;
      return expansion.is_null() ? Value("tune") : resolve(expansion, field.type, place, files);
    }
  }
  if (given != nullptr) return resolve(*given, field.type, place, files);
  if (field.required) throw InputError(place, "missing; expected " + describe(field.type));
  return field.fallback.is_null() ? Value() : resolve(field.fallback, field.type, place, files);
}

// `resolved` holds the keys that are dealt with already.
Value resolve_fields(const Value& value, const std::vector<Parameter>& fields, Value resolved,
                     const std::string& place, InputFiles& files) {
  std::vector<std::string> allowed = names_of(fields);
  for (const auto& member : resolved.object()) allowed.insert(allowed.begin(), member.first);
  if (value.is_object()) check_keys(value, allowed, place);
  for (const Parameter& field : fields) {
    Value member =
        resolve_field(value.find(field.name), field, member_place(place, field.name), files);
    if (!member.is_null()) resolved.set(field.name, std::move(member));
  }
  return resolved;
}

[[noreturn]] void refuse_untyped(const Value& value, const Type& type, const std::string& place) {
  for (const auto& member : value.object()) {
    const std::string advice = suggest(member.first, {"type"});
    if (advice.starts_with("did")) {
      throw InputError(member_place(place, member.first), "unknown key; did you mean \"type\"?");
    }
  }
  throw InputError(member_place(place, "type"),
                   "missing; allowed: " + list_of(names_of(type.variants)));
}

Value resolve_variant(const Value& value, const Type& type, const std::string& place,
                      InputFiles& files) {
  const Value* name = value.is_object() ? value.find("type") : &value;
  if (name == nullptr) refuse_untyped(value, type, place);
  const Declaration* variant = name->is_text() ? find_variant(type, name->text()) : nullptr;
  if (variant == nullptr) {
    refuse_as(*name, types::choice(names_of(type.variants)), member_place(place, "type"));
  }
  Value resolved = resolve_fields(value, variant->parameters,
                                  Value::Object{{"type", variant->name}}, place, files);
  if (variant->check != nullptr) variant->check(Settings(resolved, place));
  return resolved;
}

}  // namespace

const Declaration* find_variant(const Type& type, std::string_view name) {
  const auto found = std::ranges::find_if(type.variants, [&](const Declaration& variant) {
    return same_name(variant.name, trim(name));
  });
  return found == type.variants.end() ? nullptr : &*found;
}

const Type* alternative_for(const Value& value, const Type& type) {
  if (type.kind != Kind::either) return has_shape(value, type) ? &type : nullptr;
  for (const Type& part : type.parts) {
    if (const Type* found = alternative_for(value, part)) return found;
  }
  return nullptr;
}

Value resolve(const Value& value, const Type& type, const std::string& place, InputFiles& files) {
  const Type* shape = alternative_for(value, type);
  if (shape == nullptr) refuse_as(value, type, place);
  if (parser_of(shape->kind) != nullptr) return resolve_measure(value, *shape, place);
  switch (shape->kind) {
    case Kind::integer:
    case Kind::real:
      return resolve_number(value, *shape, place);
    case Kind::path:
      return resolve_path(value, files);
    case Kind::choice:
      return *find_choice(*shape, value.text());
    case Kind::list:
    case Kind::tuple:
      return resolve_list(value, *shape, place, files);
    case Kind::object:
      return resolve_fields(value, shape->fields, Value::Object{}, place, files);
    case Kind::variant:
      return resolve_variant(value, *shape, place, files);
    default:
      return value;
  }
}

Value resolve(const Value& value, const Type& type, const std::string& place) {
  InputFiles files;
  return resolve(value, type, place, files);
}

}  // namespace consensim
