// The laws that a scenario can name, and their parameters.
#include <consensim/core/data/tables/table_text.hpp>
#include <consensim/core/numbers/distribution.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

// The types of a law's parameters, for one quantity.
struct Amounts {
  std::string name;
  Type any;
  Type spread;  // not negative
  Type scale;   // positive
};

Amounts amounts_of(Quantity quantity) {
  using namespace types;
  if (quantity == Quantity::duration) {
    return {"distribution of durations", duration(), duration(), positive_duration()};
  }
  if (quantity == Quantity::rate) return {"distribution of rates", rate(), rate(), rate()};
  if (quantity == Quantity::speed) return {"distribution of speeds", speed(), speed(), speed()};
  return {"distribution of numbers", real(), non_negative(), positive()};
}

Declaration empirical_law(Quantity quantity, const Type& value) {
  Declaration law{
      "empirical",
      "One of the measured values, each equally likely.",
      {parameter("values", types::list(value), "The values.").optional(),
       parameter("path", types::path(), "A file with a column of numbers, or the output of ping.")
           .optional(),
       parameter("column", types::either({types::text(), types::integer(0)}),
                 "Which column of the file, by name or index from 0, if it has several.")
           .optional()}};
  if (quantity != Quantity::number) {
    law.parameters.push_back(
        parameter("unit", types::text(), "The unit of the file's numbers, such as \"ms\".")
            .optional());
  }
  law.parameters = with_table_keys(std::move(law.parameters), "The same as column, in a list.");
  return law;
}

}  // namespace

Type distribution_type(Quantity quantity, std::span<const DelayLaw> custom) {
  const auto [name, any, spread, scale] = amounts_of(quantity);
  const Type shape = types::positive();
  std::vector<Declaration> laws{
      {"constant", "Always the same.", {parameter("value", any, "The value.")}},
      {"uniform",
       "Even between two ends.",
       {parameter("min", any, "The lower end."), parameter("max", any, "The upper end.")}},
      {"exponential", "Memoryless.", {parameter("mean", scale, "The mean.")}},
      {"normal",
       "Gaussian; durations, rates and speeds are cut at 0, as by redrawing.",
       {parameter("mean", any, "The mean before any cut."),
        parameter("stddev", spread, "The standard deviation before any cut.")}},
      {"half_normal",
       "The size of a Gaussian of mean 0.",
       {parameter("scale", scale, "The Gaussian's standard deviation.")}},
      {"lognormal",
       "Its logarithm is Gaussian.",
       {parameter("median", scale, "The median."),
        parameter("sigma", types::non_negative(), "The standard deviation of the logarithm.")}},
      {"gamma",
       "A sum of exponential stages.",
       {parameter("mean", scale, "The mean."),
        parameter("shape", shape, "The number of stages; need not be whole.")}},
      {"weibull",
       "An exponential raised to the power 1 / shape.",
       {parameter("scale", scale, "63% of values are below it."),
        parameter("shape", shape, "Below 1 the tail is heavier than exponential.")}},
      {"pareto",
       "A power-law tail.",
       {parameter("min", scale, "The smallest value."),
        parameter("shape", shape, "The tail's exponent; the mean is finite above 1.")}},
      empirical_law(quantity, any)};
  for (const DelayLaw& law : custom) {
    std::erase_if(laws, [&](const Declaration& other) {
      return same_name(other.name, law.declaration.name);
    });
    laws.push_back(law.declaration);
  }
  return types::named(name, types::either({any, types::variant(std::move(laws))}));
}

}  // namespace consensim
