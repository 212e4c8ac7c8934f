#include <fmt/format.h>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/study/scenario/overrides.hpp>
#include <consensim/study/scenario/sweep.hpp>

namespace consensim {

std::string SweepValue::text() const { return label.is_text() ? label.text() : to_json(label); }

bool Axis::sets_type() const { return same_name(last_step(path), "type"); }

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
    listed_ = read_sweep_list(written.list(), place_);
  } else {
    range_ = read_sweep_range(Settings(resolve(written, range_type(), place_), place_), type);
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

}  // namespace consensim
