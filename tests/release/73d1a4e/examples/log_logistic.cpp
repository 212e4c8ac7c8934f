// A delay law: the log-logistic, whose tail is heavy. A share u of delays fall below
//
//   median (u / (1 - u))^(1 / shape)
#include <consensim/plugin.hpp>

using namespace consensim;

namespace {

Quantile log_logistic(const Settings& settings) {
  const auto median = static_cast<double>(settings["median"].duration());  // nanoseconds
  const double shape = settings["shape"].real();
  // Unlike std::pow, math::pow gives the same bits on every machine.
  return [=](double u) { return median * math::pow(u / (1 - u), 1 / shape); };
}

}  // namespace

void consensim_plugin(Registry& registry) {
  const Declaration declaration{
      "log_logistic",
      "Its logarithm is logistic.",
      {parameter("median", types::positive_duration(), "The median."),
       parameter("shape", types::positive(), "The tail's exponent; the mean is finite above 1.")
           .or_else(3)}};
  registry.add(DelayLaw{declaration, log_logistic});
}
