#include <algorithm>
#include <array>
#include <exception>
#include <span>

#include <fmt/format.h>

#include <consensim/api/admit.hpp>
#include <consensim/core/numbers/distribution.hpp>
#include <consensim/core/problems/plan.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>

namespace consensim {
namespace {

// The names of release 0.1, which no plug-in has ever been allowed. These lists never grow: a
// plug-in may be older than any name that came later.
constexpr auto reserved_methods = std::to_array<std::string_view>(
    {"admm", "coca", "qc_admm", "cq_admm", "relaxed_admm", "d_admm", "lalm", "et_lalm",
     "dual_decomposition", "et_zgs", "dgd", "et_dgd", "idling_dgd", "extra", "exact_diffusion",
     "gradient_tracking", "dual_averaging", "walk_admm", "walk_incremental"});
constexpr auto reserved_costs = std::to_array<std::string_view>(
    {"least_squares", "lasso", "logistic", "geometric_median", "average", "quadratic"});
constexpr auto reserved_laws =
    std::to_array<std::string_view>({"constant", "uniform", "exponential", "normal", "half_normal",
                                     "lognormal", "gamma", "weibull", "pareto", "empirical"});

// Additions of one kind share their names.
struct Family {
  std::string_view kind;
  std::span<const std::string_view> reserved;
};

// Names are steps of dotted paths, and head columns of results.
void check_spelling(const std::string& name, const std::string& place) {
  const auto allowed = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '_' || c == '-';
  };
  if (!name.empty() && std::ranges::all_of(lower_case(name), allowed)) return;
  throw InputError(place, "a name is made of letters, digits, _ and -");
}

void check_parameters(const Declaration& declaration, const std::string& place) {
  std::vector<std::string> keys{"type", "label"};
  for (const Parameter& key : declaration.parameters) {
    const std::string key_place = fmt::format("{}, parameter \"{}\"", place, key.name);
    check_spelling(key.name, key_place);
    if (std::ranges::find(keys, lower_case(key.name)) != keys.end()) {
      throw InputError(key_place, "it has a key of this name already");
    }
    keys.push_back(lower_case(key.name));
    if (key.tuning && key.tuning->start == nullptr) {
      throw InputError(key_place, "tuning needs a function that says where to start");
    }
    if (key.fallback.is_null()) continue;
    resolve(Value::Object{}, types::object({key}), place + ", default");
  }
}

// Checks an addition, and takes out of `others` the built-in that it replaces. `known` says
// whether a scenario could already use its name.
template <class Addition>
void make_room(const Addition& addition, const Family& family, bool known,
               std::vector<Addition>& others, std::vector<std::string>& added, Notes& notes) {
  const std::string& name = addition.declaration.name;
  const std::string place = fmt::format("{} \"{}\"", family.kind, name);
  check_spelling(name, place);
  const auto is_it = [&](std::string_view other) { return same_name(other, name); };
  if (std::ranges::any_of(family.reserved, is_it) ||
      std::ranges::count(added, lower_case(place)) > 0) {
    throw InputError(place, "there is one of this name already; choose another");
  }
  if (!addition.make) throw InputError(place, "it has no function to make it");
  check_parameters(addition.declaration, place);
  added.push_back(lower_case(place));
  if (!known) return;
  std::erase_if(others, [&](const Addition& other) { return is_it(other.declaration.name); });
  notes.push_back(place +
                  " is used in place of the built-in one of that name; rename it to use both");
}

// Costs and laws are made while a study is planned, where an exception would end all of it. A
// refusal of the settings should. Any other is kept, and thrown in the runs that use them.
template <class Made, class Function>
auto deferring_faults(std::function<Made(const Settings&)> make) {
  return [make = std::move(make)](const Settings& settings) -> Made {
    try {
      return make(settings);
    } catch (const InputError&) {
      throw;
    } catch (...) {
      return Made{Function([fault = std::current_exception()](auto...) -> Function::result_type {
        std::rethrow_exception(fault);
      })};
    }
  };
}

auto deferring_faults(decltype(CustomCost::make) make) {
  return [make = std::move(make)](const Settings& settings, DataSize size) -> Cost {
    try {
      return make(settings, size);
    } catch (const InputError&) {
      throw;
    } catch (...) {
      const auto fail = [fault = std::current_exception()](auto&&...) {
        std::rethrow_exception(fault);
      };
      return {.dimension = 1, .evaluate = [](auto&&...) { return 0.0; }, .start = fail};
    }
  };
}

}  // namespace

Notes admit(const Registry& registry, Catalogue& catalogue) {
  Notes notes;
  for (const Method& method : registry.methods()) {
    const bool known = std::ranges::any_of(catalogue.methods, [&](const Method& other) {
      return same_name(other.declaration.name, method.declaration.name);
    });
    make_room(method, {"method", reserved_methods}, known, catalogue.methods, catalogue.added,
              notes);
    catalogue.methods.push_back(method);
  }
  for (CustomLoss loss : registry.losses()) {
    const Type costs = problem_type(catalogue.losses, catalogue.costs);
    const bool known = find_variant(costs, loss.declaration.name) != nullptr;
    make_room(loss, {"cost", reserved_costs}, known, catalogue.losses, catalogue.added, notes);
    loss.make = deferring_faults<Loss, decltype(Loss::at)>(std::move(loss.make));
    catalogue.losses.push_back(std::move(loss));
    problem_type(catalogue.losses);  // refuses a parameter that every problem has
  }
  for (CustomCost cost : registry.costs()) {
    const Type costs = problem_type(catalogue.losses, catalogue.costs);
    const bool known = find_variant(costs, cost.declaration.name) != nullptr;
    make_room(cost, {"cost", reserved_costs}, known, catalogue.costs, catalogue.added, notes);
    cost.make = deferring_faults(std::move(cost.make));
    catalogue.costs.push_back(std::move(cost));
    problem_type(catalogue.losses, catalogue.costs);
  }
  for (DelayLaw law : registry.laws()) {
    const Type laws = distribution_type(Quantity::duration, catalogue.laws).parts.back();
    const bool known = find_variant(laws, law.declaration.name) != nullptr;
    make_room(law, {"delay law", reserved_laws}, known, catalogue.laws, catalogue.added, notes);
    law.make = deferring_faults<Quantile, Quantile>(std::move(law.make));
    catalogue.laws.push_back(std::move(law));
  }
  for (const CustomCompressor& compressor : registry.compressors()) {
    const Type built_in = compressor_parameter().type;
    const bool known = find_variant(built_in, compressor.declaration.name) != nullptr;
    make_room(compressor, {"compressor", {}}, known, catalogue.compressors, catalogue.added, notes);
    catalogue.compressors.push_back(compressor);
  }
  for (Method& method : catalogue.methods) detail::offer_compressors(method, catalogue.compressors);
  return notes;
}

}  // namespace consensim
