// The parameters of a Python function, declared as those of any plug-in are.
#include <utility>

#include <consensim/algorithms/admm/admm.hpp>

#include "python_plugins.hpp"

namespace consensim::python {
namespace {

Parameter parameter_of_kind(const std::string& name, const std::string& kind) {
  if (kind == "step_size") {
    return parameter(name, types::positive(), "The length of a step.").tuned({gradient_step});
  }
  if (kind == "step_schedule") return step_size_parameter(gradient_step);
  if (kind == "penalty") return admm_penalty_parameter();
  if (kind == "threshold") return threshold_parameter();
  if (kind == "gossip_step") return gossip_step_parameter();
  if (kind == "steps") return steps_parameter();
  if (kind == "compressor") return compressor_parameter();
  const Type type = kind == "positive"   ? types::positive()
                    : kind == "fraction" ? types::probability()
                    : kind == "real"     ? types::real()
                    : kind == "flag"     ? types::flag()
                    : kind == "text"     ? types::text()
                                         : types::anything();
  return parameter(name, type, "A parameter of the Python function.");
}

nb::object namespace_of(const Scales& scales) {
  using nb::literals::operator""_a;
  return nb::module_::import_("types").attr("SimpleNamespace")(
      "nodes"_a = scales.nodes, "degree"_a = scales.degree, "connectivity"_a = scales.connectivity,
      "laplacian_max"_a = scales.laplacian_max, "curvature"_a = scales.curvature,
      "smoothness"_a = scales.smoothness, "convexity"_a = scales.convexity,
      "distance"_a = scales.distance);
}

// `search` is what the kind of parameter brings along.
Tuning tuning_of(nb::handle tuned, Tuning search) {
  search.start = [held = share(tuned)](const Scales& scales) {
    return with_python(
        [&] { return nb::cast<double>(held->attr("start_at")(namespace_of(scales))); });
  };
  search.span = nb::cast<double>(tuned.attr("span"));
  return search;
}

Parameter parameter_of(nb::handle given) {
  const std::string name = text_of(given.attr("name"));
  Parameter key = parameter_of_kind(name, text_of(given.attr("kind")));
  key.name = name;
  if (const nb::object tuned = given.attr("tuned"); !tuned.is_none()) {
    Tuning search = tuning_of(tuned, key.tuning.value_or(Tuning()));
    key = std::move(key).tuned(std::move(search));
  }
  if (const nb::object fallback = given.attr("default"); !fallback.is_none()) {
    key = std::move(key).or_else(value_of(fallback));
  } else if (nb::cast<bool>(given.attr("optional"))) {
    key = std::move(key).optional();
  }
  return key;
}

}  // namespace

Declaration declaration_of(nb::handle addition) {
  Declaration declaration{text_of(addition.attr("name")), text_of(addition.attr("help"))};
  for (const nb::handle given : addition.attr("parameters")) {
    declaration.parameters.push_back(parameter_of(given));
  }
  return declaration;
}

}  // namespace consensim::python
