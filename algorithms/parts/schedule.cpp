#include <algorithm>
#include <cmath>
#include <numbers>

#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/core/numbers/math.hpp>
#include <consensim/core/settings/units.hpp>

namespace consensim {
namespace {

// By squaring, so that ratios such as 1/2 and powers such as 2 give exact values.
double whole_power(double base, std::int64_t exponent) {
  double result = 1;
  for (; exponent > 0; exponent >>= 1) {
    if ((exponent & 1) != 0) result *= base;
    base *= base;
  }
  return result;
}

// (1 + cos(pi t)) / 2 for t from 0 to 1, as the square of a sine's series. The C library's cosine
// differs between machines.
double half_cosine(double t) {
  const double angle = std::numbers::pi / 2 * (1 - t);
  double series = 1;
  for (int n = 24; n > 0; n -= 2) series = 1 - series * angle * angle / (n * (n + 1));
  return angle * series * angle * series;
}

double last_step(const Value& schedule) {
  if (!schedule.is_object() || schedule["type"] != "steps") return 0;
  return std::ranges::max(Settings(schedule)["at"].reals());
}

Type schedule_type(const Type& amount, double (*start)(const Scales&)) {
  const Parameter initial = parameter("initial", amount, "The factor in front.").tuned({start});
  const Parameter max = parameter("max", types::positive(), "A cap on the value.").optional();
  const Declaration geometric{
      "geometric",
      "initial * ratio^k at iteration k.",
      {initial,
       parameter("ratio", up_to_one(), "The factor for each iteration.").tuned({fading_ratio}),
       max}};
  const Declaration polynomial{"polynomial",
                               "initial / k^power at iteration k.",
                               {initial,
                                parameter("power", types::real(0, 100), "How fast it falls.")
                                    .tuned({[](const Scales&) { return 1.5; }, 10}),
                                max}};
  const Declaration cosine{
      "cosine",
      "initial * (1 + cos(pi (k - 1) / iterations)) / 2 at iteration k, and 0 after those.",
      {initial, parameter("iterations", types::integer(1), "How many it takes to reach 0.")}};
  const Declaration steps{
      "steps",
      "initial, multiplied by a factor after each of some iterations.",
      {initial, parameter("factor", types::positive(), "That factor.").or_else(0.1),
       parameter("at", types::list(types::integer(1)), "Those iterations.")}};
  const Declaration constant{"constant", "initial; a plain number, but for a warm-up.", {initial}};
  std::vector<Declaration> all{geometric, polynomial, cosine, steps, constant};
  for (Declaration& schedule : all) {
    schedule.parameters.push_back(
        parameter("warmup", types::integer(0),
                  "Up to this iteration, the value at k is multiplied by k / warmup.")
            .optional());
  }
  Type type = types::either({amount, types::variant(std::move(all))});
  type.last_jump = last_step;
  return type;
}

// Only a geometric schedule keeps its shape.
Value fast_forward(const Value& schedule, double iterations) {
  Value later = schedule;
  if (!schedule.is_object() || schedule["type"] != "geometric") return later;
  const double initial =
      schedule["initial"].number() * math::pow(schedule["ratio"].number(), iterations);
  // With fewer digits, some node would decide otherwise and the run would be another.
  later.set("initial", to_digits(initial, 7));
  return later;
}

}  // namespace

Schedule::Schedule(const Settings& settings) {
  if (settings.value().is_number()) {
    initial_ = settings.real();
    return;
  }
  initial_ = settings["initial"].real();
  if (settings.has("ratio")) ratio_ = settings["ratio"].real();
  if (settings.has("power")) power_ = settings["power"].real();
  if (settings.has("max")) max_ = settings["max"].real();
  if (settings.has("iterations")) cosine_iterations_ = settings["iterations"].real();
  if (settings.has("factor")) factor_ = settings["factor"].real();
  if (settings.has("at")) steps_at_ = settings["at"].reals();
  if (settings.has("warmup")) warmup_ = settings["warmup"].real();
}

Schedule Schedule::geometric(double ratio) {
  Schedule schedule;
  schedule.initial_ = 1;
  schedule.ratio_ = ratio;
  return schedule;
}

void Schedule::work_out(std::int64_t k) const {
  const auto iteration = static_cast<double>(std::max<std::int64_t>(k, 1));
  const double divisor = power_ == std::floor(power_)
                             ? whole_power(iteration, static_cast<std::int64_t>(power_))
                             : math::pow(iteration, power_);
  answer_ = std::min(max_, (ratio_ == 1 ? initial_ : initial_ * whole_power(ratio_, k)) / divisor);
  if (cosine_iterations_ > 0) {
    answer_ *= half_cosine(std::min((iteration - 1) / cosine_iterations_, 1.0));
  }
  for (const double step : steps_at_) answer_ *= iteration > step ? factor_ : 1;
  if (iteration < warmup_) answer_ *= iteration / warmup_;
  asked_ = k;
}

Parameter threshold_parameter() {
  const auto start = [](const Scales& scales) { return scales.distance / 2; };
  const Type type = types::named("threshold schedule", schedule_type(types::non_negative(), start));
  return parameter("threshold", type,
                   "A node sends only once it is this far from what it last sent.")
      .tuned({.start = start, .expands_to = "geometric", .fast_forward = fast_forward});
}

Parameter step_size_parameter(double (*start)(const Scales&)) {
  const Type type = types::named("step schedule", schedule_type(types::positive(), start));
  return parameter("step_size", type, "The length of a step.").tuned({start});
}

double fading_ratio(const Scales& scales) { return 1 / (1 + 12 / scales.iterations); }

Parameter steps_parameter() {
  return parameter("steps", types::integer(1, 1e6), "Gradient steps for each message.")
      .or_else(1)
      .tuned({.start = [](const Scales&) { return 4.0; }, .span = 64, .local_work = true});
}

Parameter gossip_step_parameter() {
  return parameter("gossip_step", up_to_one(),
                   "How far a node moves towards its neighbours' public copies.")
      // Low enough to be stable when a tenth of the entries are kept at random.
      .tuned({[](const Scales&) { return 0.1; }});
}

Type up_to_one() {
  Type type = types::fraction();
  type.excludes_high = false;
  return type;
}

double gradient_step(const Scales& scales) { return 0.5 / scales.smoothness; }

double tracking_step(const Scales& scales) { return gradient_step(scales) / 2; }

double inexact_step(const Scales& scales) { return gradient_step(scales) / 100; }

double consensus_penalty(const Scales& scales) {
  return scales.curvature / std::sqrt(scales.connectivity * scales.laplacian_max);
}

}  // namespace consensim
