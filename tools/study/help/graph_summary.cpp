#include <algorithm>
#include <cmath>
#include <ostream>

#include <fmt/format.h>

#include <consensim/core/data/file_bytes.hpp>
#include <consensim/core/data/formats/number_array.hpp>
#include <consensim/core/data/input_file.hpp>
#include <consensim/core/data/packed/unpack.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/data/variables/variables.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/sim/keys/network_keys.hpp>
#include <consensim/study/help/graph_summary.hpp>
#include <consensim/study/scenario/overrides.hpp>
#include <consensim/study/scenario/scenario.hpp>
#include <consensim/topologies/analysis.hpp>

namespace consensim {
namespace {

// Null for a graph file. A node-link file is JSON too, but has "nodes" at its top.
Value read_if_scenario(const std::string& file) {
  Phrases packings;
  std::string text = read_bytes(file, limits::file_bytes, packings);
  if (is_number_array(text) || is_mat(text) || is_npz(text, file)) return {};
  text = decode_text(std::move(text), file);
  if (trim(text).find_first_of("{/") != 0) return {};
  if (lower_case(text).find("\"topology\"") == std::string::npos) return {};
  // Python's node-link files may hold numbers that only their own reader takes.
  if (text.find("\"multigraph\"") != std::string::npos) return {};
  Value tree = parse_json(text, file);
  return tree.find("nodes") == nullptr ? tree : Value();
}

LoadedGraph make_graph(const Value& settings, std::uint64_t seed, Notes& notes,
                       const LinkDefaults& defaults = {}) {
  const TopologyPlan plan = plan_topology(Settings(settings, "topology"), notes, defaults);
  return {plan.make(trial_stream(seed, 0)), plan.symmetric};
}

LoadedGraph load_graph_file(const std::string& file, const std::vector<std::string>& overrides,
                            Notes& notes) {
  const Type type = types::object({parameter("topology", topology_type(), "")});
  Value tree = Value::Object{{"topology", Value::Object{{"type", "file"}, {"path", file}}}};
  for (const std::string& text : overrides) {
    const auto [path, value] = read_override(text);
    set_at_path(tree, type, is_within(path, "topology") ? path : "topology." + path, value);
  }
  return make_graph(resolve(tree, type)["topology"], 0, notes);
}

std::string spread(std::vector<double> values, std::string (*format)(double)) {
  const auto [least, most] = std::ranges::minmax(values);
  if (least == most) return format(least);
  double sum = 0;
  for (const double value : values) sum += value;
  return fmt::format("{} to {}, mean {}", format(least), format(most), format(sum / values.size()));
}

std::string degrees_of(const Topology& topology, bool inward) {
  std::vector<double> degrees(topology.nodes());
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    for (LinkId link = topology.first_link(node); link < topology.first_link(node + 1); ++link) {
      if (topology.usable(link)) ++degrees[inward ? topology.receiver(link) : node];
    }
  }
  return spread(std::move(degrees),
                [](double degree) { return fmt::format("{}", std::round(degree * 100) / 100); });
}

template <class Amount>
std::string timings_of(const Topology& topology,
                       std::optional<Amount> (Topology::*own)(LinkId) const,
                       std::string (*format)(double)) {
  std::vector<double> values;
  for (LinkId link = 0; link < topology.links(); ++link) {
    if (const std::optional<Amount> value = (topology.*own)(link)) values.push_back(*value);
  }
  const std::size_t edges = values.size() / (topology.directed() ? 1 : 2);
  return spread(std::move(values), format) +
         (edges < topology.listed_edges() ? fmt::format(", on {} of the edges", edges) : "");
}

std::string describe_changes(const Topology& topology) {
  std::vector<std::string> parts;
  if (!topology.sequence().empty()) {
    parts.push_back(count_of(std::ssize(topology.sequence()), "graph") + " in turn");
  }
  const Activation& activation = topology.activation();
  if (activation.kind == Activation::Kind::matching) parts.emplace_back("a random matching");
  if (activation.kind == Activation::Kind::links) {
    parts.push_back(fmt::format("each edge with chance {}", activation.probability));
  }
  return list_of(parts, "and") + "; the other figures are of all edges together";
}

std::string describe(Diameter diameter) {
  if (diameter.at_least == diameter.at_most) return std::to_string(diameter.at_least);
  return fmt::format("from {} to {} (too large a graph to search in full)", diameter.at_least,
                     diameter.at_most);
}

std::string describe(Eigenvalue found) {
  if (found.accurate()) return fmt::format("{:.9g}", found.value);
  return fmt::format("about {:.4g} (too large a graph to converge; residual {:.1g})", found.value,
                     found.error);
}

}  // namespace

LoadedGraph load_graph(const std::string& file, const Catalogue& catalogue,
                       std::vector<std::string> overrides, Notes& notes) {
  const Value written = read_if_scenario(file);
  if (written.is_null()) return load_graph_file(file, overrides, notes);
  // The graph is often fixed before any method is chosen.
  if (written.find("algorithms") == nullptr) overrides.emplace_back(R"(algorithms=["admm"])");
  const Scenario scenario(file, catalogue, overrides);
  const Value topology = scenario.section("topology").settings;
  const auto seed = static_cast<std::uint64_t>(scenario.section("seed").settings.number());
  const std::string point = scenario.describe(0, "topology");
  if (!point.empty()) notes.push_back("this is the sweep's first graph, with " + point);
  LoadedGraph graph;
  scenario.explain_errors(0, "topology", [&] {
    LinkDefaults defaults;
    if (topology["type"] == "overlay") {
      const Value network = scenario.section("network").settings;
      defaults = read_network(Settings(network, "network"), notes, catalogue.laws).link_defaults();
    }
    graph = make_graph(topology, seed, notes, defaults);
  });
  return graph;
}

void print_summary(const LoadedGraph& graph, std::ostream& out) {
  const Topology& topology = *graph.topology;
  const auto print = [&](const char* name, const std::string& value) {
    out << fmt::format("{:<24}{}\n", name, value) << std::flush;
  };
  print("nodes", std::to_string(topology.nodes()));
  print("edges",
        std::to_string(topology.listed_edges()) + (topology.directed() ? ", one-way" : ""));
  if (topology.changes()) print("changes", describe_changes(topology));
  print(topology.directed() ? "out-degree" : "degree", degrees_of(topology, false));
  if (topology.directed()) print("in-degree", degrees_of(topology, true));
  if (topology.has_own_latencies()) {
    print("latency", timings_of(topology, &Topology::own_latency, format_duration));
  }
  if (topology.has_own_bandwidths()) {
    print("bandwidth", timings_of(topology, &Topology::own_bandwidth,
                                  [](double rate) { return format_bits(rate) + "/s"; }));
  }
  if (topology.worst_loss()) {
    print("loss", timings_of(topology, &Topology::own_loss,
                             [](double loss) { return fmt::format("{:.4g}", loss); }));
  }
  print("diameter", describe(find_diameter(topology, graph.symmetric)));
  const char* both_ways = topology.directed() ? ", with the links taken both ways" : "";
  print("algebraic connectivity", describe(laplacian_connectivity(topology)) + both_ways);
  print("largest eigenvalue", describe(laplacian_largest(topology)) + both_ways);
}

}  // namespace consensim
