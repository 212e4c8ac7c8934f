#include <consensim/core/settings/parameter.hpp>

namespace consensim {

Parameter Parameter::or_else(Value default_value) && {
  fallback = std::move(default_value);
  return std::move(*this).optional();
}

Parameter Parameter::optional() && {
  required = false;
  return std::move(*this);
}

Parameter Parameter::tuned(Tuning search) && {
  tuning = std::move(search);
  return std::move(*this).optional();
}

Parameter parameter(std::string name, Type type, std::string help) {
  return {.name = std::move(name), .type = std::move(type), .help = std::move(help)};
}

namespace types {

using Kind = Type::Kind;

Type flag() { return {.kind = Kind::flag}; }
Type integer(double low, double high) { return {.kind = Kind::integer, .low = low, .high = high}; }
Type real(double low, double high) { return {.kind = Kind::real, .low = low, .high = high}; }
Type positive() { return {.kind = Kind::real, .low = 0, .excludes_low = true}; }
Type non_negative() { return real(0); }
Type probability() { return real(0, 1); }

Type fraction() {
  return {.kind = Kind::real, .low = 0, .high = 1, .excludes_low = true, .excludes_high = true};
}

Type text() { return {.kind = Kind::text}; }
Type path() { return {.kind = Kind::path}; }
Type choice(std::vector<std::string> names) {
  return {.kind = Kind::choice, .choices = std::move(names)};
}
Type duration() { return {.kind = Kind::duration}; }
Type positive_duration() { return {.kind = Kind::duration, .low = 0, .excludes_low = true}; }
Type fine_duration() { return {.kind = Kind::fine_duration}; }
Type rate() { return {.kind = Kind::rate}; }
Type speed() { return {.kind = Kind::speed}; }
Type energy() { return {.kind = Kind::energy}; }
Type positive_energy() { return {.kind = Kind::energy, .low = 0, .excludes_low = true}; }
Type power() { return {.kind = Kind::power}; }

Type list(Type item, double shortest, double longest) {
  return {.kind = Kind::list, .low = shortest, .high = longest, .parts = {std::move(item)}};
}

Type tuple(std::vector<Type> parts, int required) {
  return {.kind = Kind::tuple,
          .low = static_cast<double>(required),
          .high = static_cast<double>(parts.size()),
          .parts = std::move(parts)};
}

Type object(std::vector<Parameter> fields) {
  return {.kind = Kind::object, .fields = std::move(fields)};
}

Type variant(std::vector<Declaration> variants) {
  return {.kind = Kind::variant, .variants = std::move(variants)};
}

Type either(std::vector<Type> alternatives) {
  return {.kind = Kind::either, .parts = std::move(alternatives)};
}

Type anything() { return {}; }

Type named(std::string name, Type type) {
  type.name = std::move(name);
  return type;
}

}  // namespace types
}  // namespace consensim
