#include <functional>

#include <fmt/format.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/study/output/detail_files.hpp>

namespace consensim {
namespace {

// A JSON list of what `text_of` gives for each item.
template <class Items, class Text>
std::string json_list(const Items& items, Text text_of) {
  std::string text;
  for (const auto& item : items) text.append(text.empty() ? "" : ",").append(text_of(item));
  return "[" + text + "]";
}

// A further member with the joules of each node, for the parts in which any were spent.
std::string energy_member(const std::vector<Energy>& nodes) {
  Value parts = Value::Object{};
  for (const auto& [name, part] : energy_parts) {
    Value::List spent;
    for (const Energy& node : nodes) spent.emplace_back(node.*part);
    if (std::ranges::count(nodes, 0, part) < std::ssize(nodes)) parts.set(name, std::move(spent));
  }
  return parts.object().empty() ? "" : R"(,"energy":)" + to_json(parts);
}

// Written as text: as a tree of values, the broadcasts would take longer than a small run does.
std::string showcase_run(std::int64_t run, const std::string& label, const RunRecord& record) {
  const RunResult& result = record.result;
  const std::string start = fmt::format(R"("run":{},"algorithm":{})", run, to_json(label));
  if (record.failed() || record.nodes > showcase::nodes) return "{" + start + "}";
  return fmt::format(
      R"({{{},"messages":{},"broadcasts":{},"sent":{}{}}})", start,
      json_list(result.nodes, [](const Traffic& sent) { return std::to_string(sent.messages); }),
      json_list(result.nodes, [](const Traffic& sent) { return std::to_string(sent.broadcasts); }),
      json_list(record.first_transmissions(showcase::broadcasts),
                [](const Transmission& sent) {
                  return fmt::format("[{},{}]", sent.iteration, sent.node);
                }),
      energy_member(result.node_energy));
}

std::string graph_text(const KeptGraph& graph, const RunRecord& record) {
  Value::List names, positions, edges;
  for (const auto& position : graph.positions) {
    names.emplace_back(record.node_name(positions.size()));
    positions.push_back(position ? Value::List{position->x, position->y} : Value());
  }
  for (const auto& [from, to] : graph.edges) edges.emplace_back(Value::List{from, to});
  Value all = Value::Object{{"names", names}, {"positions", positions}, {"edges", edges}};
  if (graph.directed) all.set("directed", true);
  if (graph.changes) all.set("changes", true);
  return to_json(all);
}

}  // namespace

std::string showcase_text(const Scenario& scenario, std::span<const Digest> keys,
                          const Journal& journal) {
  std::string size = R"("nodes":0,"edges":0)";
  std::string graph;
  std::vector<std::string> runs;
  for (std::int64_t algorithm = 0; algorithm < scenario.algorithms(); ++algorithm) {
    const std::int64_t run =
        scenario.run_at({.algorithm = algorithm, .objective = scenario.lead_objective()});
    if (keys[run] == left_out) continue;
    const RunRecord record = journal.record(keys[run]);
    if (record.nodes > 0) {
      size = fmt::format(R"("nodes":{},"edges":{})", record.nodes, record.edges);
    }
    if (record.graph) graph = fmt::format("\"graph\":{},\n", graph_text(*record.graph, record));
    runs.push_back("\n" + showcase_run(run, scenario.labels()[algorithm], record));
  }
  return fmt::format("{{{},\n{}\"runs\":{}}}\n", size, graph, json_list(runs, std::identity()));
}

}  // namespace consensim
