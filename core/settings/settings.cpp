#include <fmt/format.h>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/core/settings/units.hpp>

namespace consensim {

Settings::Settings(const Value& value, std::string place)
    : value_(&value), place_(std::move(place)) {}

bool Settings::has(std::string_view key) const { return value_->find(key) != nullptr; }

Settings Settings::operator[](std::string_view key) const {
  std::string place = member_place(place_, key);
  const Value* member = value_->find(key);
  if (member == nullptr) {
    throw std::logic_error(place + " is read, but is not declared, or is optional and left out");
  }
  return Settings(*member, std::move(place));
}

void Settings::expect(bool is_so, std::string_view kind) const {
  if (is_so) return;
  throw std::logic_error(
      fmt::format("{} is read as {}, but is {}", place_, kind, excerpt(*value_)));
}

bool Settings::flag() const {
  expect(value_->is_flag(), "a flag");
  return value_->flag();
}

double Settings::real() const {
  expect(value_->is_number(), "a number");
  return value_->number();
}

const std::string& Settings::text() const {
  expect(value_->is_text(), "text");
  return value_->text();
}

std::vector<Settings> Settings::items() const {
  std::vector<Settings> all;
  all.reserve(value_->list().size());
  for (const Value& item : value_->list()) {
    all.emplace_back(item, fmt::format("{}[{}]", place_, all.size()));
  }
  return all;
}

std::vector<double> Settings::reals() const {
  std::vector<double> all;
  all.reserve(value_->list().size());
  for (const Value& item : value_->list()) all.push_back(item.number());
  return all;
}

Time Settings::duration() const { return value_->is_number() ? 0 : parse_duration(text()); }

double Settings::fine_duration() const {
  return value_->is_number() ? 0 : parse_fine_duration(text());
}

double Settings::rate() const { return parse_rate(text()); }

double Settings::speed() const { return parse_speed(text()); }

double Settings::energy() const { return value_->is_number() ? 0 : parse_energy(text()); }

double Settings::power() const { return value_->is_number() ? 0 : parse_power(text()); }

void Settings::refuse(const std::string& cause) const {
  if (value_->is_object()) throw InputError(place_, cause);
  throw InputError(place_, fmt::format("{} is not allowed; {}", excerpt(*value_), cause));
}

}  // namespace consensim
