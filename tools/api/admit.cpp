#include <algorithm>
#include <exception>

#include <fmt/core.h>

#include <consensim/api/admit.hpp>
#include <consensim/core/numbers/distribution.hpp>
#include <consensim/core/problems/plan.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>

namespace consensim {
namespace {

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

template <class Addition>
void check(const Addition& addition, std::string_view kind, bool taken) {
  const std::string place = fmt::format("{} \"{}\"", kind, addition.declaration.name);
  check_spelling(addition.declaration.name, place);
  if (taken) throw InputError(place, "there is one of this name already; choose another");
  if (!addition.make) throw InputError(place, "it has no function to make it");
  check_parameters(addition.declaration, place);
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

}  // namespace

void admit(const Registry& registry, Catalogue& catalogue) {
  for (const Method& method : registry.methods()) {
    check(method, "method", std::ranges::any_of(catalogue.methods, [&](const Method& other) {
            return same_name(other.declaration.name, method.declaration.name);
          }));
    catalogue.methods.push_back(method);
  }
  for (CustomLoss loss : registry.losses()) {
    const Type known = problem_type(catalogue.losses);
    check(loss, "cost", find_variant(known, loss.declaration.name) != nullptr);
    loss.make = deferring_faults<Loss, decltype(Loss::at)>(std::move(loss.make));
    catalogue.losses.push_back(std::move(loss));
    problem_type(catalogue.losses);  // refuses a parameter that every problem has
  }
  for (DelayLaw law : registry.laws()) {
    const Type known = distribution_type(Quantity::duration, catalogue.laws).parts.back();
    check(law, "delay law", find_variant(known, law.declaration.name) != nullptr);
    law.make = deferring_faults<Quantile, Quantile>(std::move(law.make));
    catalogue.laws.push_back(std::move(law));
  }
}

}  // namespace consensim
