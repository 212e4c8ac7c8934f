#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <consensim/core/numbers/math.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/study/tune/search_space.hpp>

namespace consensim {
namespace {

constexpr double furthest = 27.6;         // the logarithm of 10^12
constexpr double largest_exponent = 600;  // of a finite number
// In place of a declared start of 1, which has no odds.
constexpr double near_one = 0.9;

// Four significant digits, and for a value just below 1, three of what it lacks.
double easy_to_type(double value) {
  int digits = 4;
  constexpr int most = std::numeric_limits<double>::digits10;
  for (double gap = 0.1; value < 1 && 1 - value < gap && digits < most; gap /= 10) ++digits;
  return to_digits(value, digits);
}

Value& member_at(Value& settings, const std::vector<std::string>& keys) {
  Value* member = &settings;
  for (const std::string& key : keys) member = member->find(key);
  return *member;
}

// Whether `chosen` differs from `open` only where that says "tune".
bool fills_in(const Value& chosen, const Value& open) {
  if (!open.is_object()) return open == "tune" || open == chosen;
  return std::ranges::all_of(open.object(), [&](const auto& member) {
    const auto& [key, value] = member;
    return fills_in(chosen[key], value);
  });
}

}  // namespace

std::string TuningSpace::Axis::name() const { return fmt::format("{}", fmt::join(keys, ".")); }

double TuningSpace::Axis::reach() const {
  return math::log(std::max(parameter->tuning->span, 2.0));
}

double TuningSpace::Axis::clamp(double coordinate) const {
  return std::clamp(coordinate, start - furthest, start + furthest);
}

bool TuningSpace::Axis::is_at_edge(double coordinate) const {
  return coordinate <= start - furthest || coordinate >= start + furthest;
}

double TuningSpace::Axis::value_at(double coordinate) const {
  const double scaled = math::exp(std::clamp(coordinate, -largest_exponent, largest_exponent));
  const double value = odds() ? scaled / (1 + scaled) : scaled;
  const double low = type->excludes_low ? std::nextafter(type->low, type->high) : type->low;
  const double high = type->excludes_high ? std::nextafter(type->high, type->low) : type->high;
  return std::clamp(type->kind == Type::Kind::integer ? std::round(value) : easy_to_type(value),
                    low, high);
}

TuningSpace::TuningSpace(const Method& method, const Settings& settings, const Scales& scales)
    : settings_(settings.value()), scales_(scales) {
  find_axes(settings_, method.declaration.parameters, {}, nullptr);
  // Without an instance, a declared start would be given scales of 0, and may divide by them.
  if (scales.nodes == 0) return;
  const Point origin = start();
  for (std::size_t i = 0; i < size(); ++i) axes_[i].start = origin[i];
}

void TuningSpace::find_axes(const Value& value, const std::vector<Parameter>& parameters,
                            const std::vector<std::string>& keys, const Parameter* top) {
  for (const Parameter& parameter : parameters) {
    if (keys.empty()) top = &parameter;
    const Value& member = value[parameter.name];
    std::vector<std::string> path = keys;
    path.push_back(parameter.name);
    if (parameter.tuning && member == "tune") {
      const Type* number = alternative_for(1, parameter.type);
      if (number == nullptr) {
        throw std::logic_error(parameter.name + " is tuned but is not a number");
      }
      axes_.push_back({path, &parameter, number, top});
    } else if (member.is_object()) {
      const Type& type = *alternative_for(member, parameter.type);
      const bool variant = type.kind == Type::Kind::variant;
      find_axes(member,
                variant ? find_variant(type, member["type"].text())->parameters : type.fields, path,
                top);
    }
  }
}

TuningSpace::Point TuningSpace::start_for(const Scales& scales) const {
  Point point;
  for (const Axis& axis : axes_) {
    const auto& declared = axis.parameter->tuning->start;
    double value = declared != nullptr ? declared(scales) : 0;
    if (!std::isnormal(value) || value < 0) value = axis.odds() ? 0.5 : 1;
    if (axis.odds() && value >= 1) value = near_one;
    point.push_back(math::log(axis.odds() ? value / (1 - value) : value));
  }
  return point;
}

TuningSpace::Point TuningSpace::fading_in(double iterations, Point point) const {
  Scales scales = scales_;
  scales.iterations = iterations;
  const Point declared = start_for(scales);
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (axes_[i].fades()) point[i] = declared[i];
  }
  return point;
}

TuningSpace::Point TuningSpace::within_range(Point point) const {
  for (std::size_t i = 0; i < point.size(); ++i) point[i] = axes_[i].clamp(point[i]);
  return point;
}

Value TuningSpace::settings_at(const Point& point) const {
  Value settings = settings_;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    member_at(settings, axes_[i].keys) = axes_[i].value_at(point[i]);
  }
  return settings;
}

Value TuningSpace::fast_forward(const Value& settings, std::int64_t iterations) const {
  const auto axis = std::ranges::find_if(axes_, &Axis::fades);
  if (axis == axes_.end()) return settings;
  const Parameter& top = *axis->top;
  Value sooner = settings;
  sooner.set(top.name,
             top.tuning->fast_forward(settings[top.name], static_cast<double>(iterations)));
  return fills_in(sooner, settings_) ? sooner : settings;
}

Value TuningSpace::without_local_work() const {
  Value settings = settings_;
  for (const Axis& axis : axes_) {
    if (!axis.is_local_work()) continue;
    const Value& fallback = axis.parameter->fallback;
    member_at(settings, axis.keys) = fallback.is_number() ? fallback : Value(1);
  }
  return settings;
}

}  // namespace consensim
