// The values that a sweep takes from a range.

#include <cmath>

#include <fmt/format.h>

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

// What a range runs over: `integer`, `real`, or a kind with a unit.
Kind kind_of_range(const Settings& range, const Type* type) {
  const Value& end = range[range["to"].value().is_text() ? "to" : "from"].value();
  const Type* shape = type != nullptr ? alternative_for(end, *type) : nullptr;
  if (end.is_text()) {
    if (lower_case(end.text()).find("flop") != std::string::npos) return Kind::speed;
    for (const Kind kind : {Kind::fine_duration, Kind::energy, Kind::power}) {
      if (shape != nullptr && shape->kind == kind) return kind;
    }
    return end.text().find_first_of("bB") == std::string::npos ? Kind::duration : Kind::rate;
  }
  return shape != nullptr && shape->kind == Kind::integer ? Kind::integer : Kind::real;
}

double amount_of(const Settings& end, Kind kind) {
  resolve(end.value(), Type{.kind = kind}, end.place());
  if (kind == Kind::duration) return static_cast<double>(end.duration());
  if (kind == Kind::fine_duration) return end.fine_duration();
  if (kind == Kind::speed) return end.speed();
  if (kind == Kind::energy) return end.energy();
  if (kind == Kind::power) return end.power();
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
  if (kind == Kind::energy || kind == Kind::power) {
    return with_unit(to_digits(amount * 1e12, 6), {"p", "n", "u", "m", "", "k"}) +
           (kind == Kind::energy ? "J" : "W");
  }
  if (kind == Kind::rate) {
    return with_unit(amount < 1000 ? amount : whole, {"bps", "kbps", "Mbps", "Gbps"});
  }
  return kind == Kind::integer ? Value(whole) : parse_json(tidy(amount));
}

}  // namespace

Type range_type() {
  const Type end = types::either({types::real(), types::text()});
  return types::object(
      {parameter("from", end, "The first value: a number, or an amount with its unit."),
       parameter("to", end, "The last value."),
       parameter("count", types::integer(2), "How many values, both ends included."),
       parameter("scale", types::choice({"linear", "log"}),
                 "Whether neighbouring values have equal differences or equal ratios.")
           .or_else("linear")});
}

std::function<Value(std::int64_t)> read_sweep_range(const Settings& range, const Type* type) {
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

}  // namespace consensim
