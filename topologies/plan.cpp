#include <algorithm>

#include <consensim/topologies/kinds/kind.hpp>
#include <consensim/topologies/plan.hpp>

namespace consensim {
namespace {

const std::vector<kinds::Kind>& all_kinds() {
  static const std::vector<kinds::Kind> all{kinds::line(),
                                            kinds::ring(),
                                            kinds::star(),
                                            kinds::complete(),
                                            kinds::hypercube(),
                                            kinds::grid(),
                                            kinds::torus(),
                                            kinds::random(),
                                            kinds::small_world(),
                                            kinds::geometric(),
                                            kinds::regular(),
                                            kinds::scale_free(),
                                            kinds::edges(),
                                            kinds::file(),
                                            kinds::latency_matrix(),
                                            kinds::exponential(),
                                            kinds::one_peer_exponential(),
                                            kinds::sequence()};
  return all;
}

TopologyPlan plan_kind(const Settings& settings, Notes& notes) {
  const auto kind = std::ranges::find_if(all_kinds(), [&](const kinds::Kind& candidate) {
    return candidate.declaration.name == settings.type();
  });
  return kind->plan(settings, notes);
}

}  // namespace

Type topology_type() {
  std::vector<Declaration> declarations;
  for (const kinds::Kind& kind : all_kinds()) declarations.push_back(kind.declaration);
  declarations.push_back(
      kinds::overlay_declaration(types::named("topology", types::variant(declarations))));
  for (Declaration& declaration : declarations) {
    declaration.parameters.push_back(kinds::activation_parameter());
  }
  return types::variant(std::move(declarations));
}

TopologyPlan plan_topology(const Settings& settings, Notes& notes, const LinkDefaults& defaults) {
  const bool overlay = settings.type() == "overlay";
  TopologyPlan plan = plan_kind(overlay ? settings["over"] : settings, notes);
  if (overlay) plan = kinds::plan_overlay(settings, plan, defaults, notes);
  plan.uses_defaults = overlay;
  return kinds::with_activation(std::move(plan), settings);
}

}  // namespace consensim
