#include <algorithm>

#include <fmt/format.h>

#include <consensim/study/output/detail_files.hpp>

namespace consensim {
namespace {

CsvColumns<NodeRow> run_and_node() {
  return {{"run", [](const NodeRow& row) { return row.run; }},
          {"node", [](const NodeRow& row) { return row.node; }}};
}

CsvColumn<NodeRow> node_name_column() {
  return {"name", [](const NodeRow& row) { return row.of.node_name(row.node); }};
}

// A sweep can change the dimension and the graph, and the columns must suit every run.
CsvColumns<NodeRow> estimate_columns(std::span<const Digest> keys, const Journal& journal) {
  std::int64_t dimension = 0;
  bool any_names = false;
  for (const Digest key : keys) {
    if (key == left_out) continue;
    const RunRecord record = journal.record(key);
    dimension = std::max(dimension, record.dimension);
    any_names |= !record.names.empty();
  }
  CsvColumns<NodeRow> columns = run_and_node();
  for (std::int64_t i = 0; i < dimension; ++i) {
    columns.emplace_back(fmt::format("x{}", i), [i](const NodeRow& row) -> std::optional<double> {
      if (i >= row.of.dimension) return std::nullopt;
      return row.of.result.estimates[row.node * row.of.dimension + i];
    });
  }
  if (any_names) columns.push_back(node_name_column());
  return columns;
}

// Empty at a sweep point where energy has no price.
CsvColumn<NodeRow> energy_column(std::string_view name, auto part) {
  return {fmt::format("{}_j", name), [part](const NodeRow& row) -> std::optional<double> {
            const std::vector<Energy>& all = row.of.result.node_energy;
            if (all.empty()) return std::nullopt;
            return std::invoke(part, all[row.node]);
          }};
}

CsvColumns<NodeRow> node_columns(const Scenario& scenario, std::span<const Digest> keys,
                                 const Journal& journal) {
  CsvColumns<NodeRow> columns = run_and_node();
  columns.push_back(node_name_column());
  columns.emplace_back("degree", [](const NodeRow& row) { return row.of.degrees[row.node]; });
  columns.emplace_back("broadcasts",
                       [](const NodeRow& row) { return row.spent.traffic.broadcasts; });
  columns.emplace_back("messages", [](const NodeRow& row) { return row.spent.traffic.messages; });
  columns.emplace_back("beacons", [](const NodeRow& row) { return row.spent.traffic.beacons; });
  columns.emplace_back("bits", [](const NodeRow& row) { return row.spent.traffic.bits; });
  for (const CostColumn& cost : cost_columns) {
    if (!cost.is_work()) continue;
    columns.emplace_back(cost.column,
                         [&cost](const NodeRow& row) { return Spent{cost, row.spent}; });
  }
  if (std::ranges::any_of(keys,
                          [&](Digest key) { return !journal.record(key).split_values.empty(); })) {
    columns.emplace_back("split_value", [](const NodeRow& row) {
      return row.of.split_values.empty() ? std::string() : row.of.split_values[row.node];
    });
  }
  if (std::ranges::binary_search(scenario.costs(), cost_index("energy"))) {
    columns.push_back(energy_column("energy", &Energy::total));
    for (const auto& [name, part] : energy_parts) columns.push_back(energy_column(name, part));
  }
  return columns;
}

CsvColumns<TransmissionRow> transmission_columns() {
  return {{"run", [](const TransmissionRow& row) { return row.run; }},
          {"iteration", [](const TransmissionRow& row) { return row.sent.iteration; }},
          {"node", [](const TransmissionRow& row) { return row.sent.node; }}};
}

}  // namespace

DetailFiles::DetailFiles(const Scenario& scenario, std::span<const Digest> keys,
                         const Journal& journal, Draft& draft)
    : wanted_(scenario.recording()), draft_(draft) {
  if (wanted_.estimates)
    estimates_.emplace(draft, "estimates.csv", estimate_columns(keys, journal));
  if (wanted_.nodes) nodes_.emplace(draft, "nodes.csv", node_columns(scenario, keys, journal));
  if (wanted_.transmissions > 0) {
    transmissions_.emplace(draft, "transmissions.csv", transmission_columns());
  }
}

void DetailFiles::add_run(std::int64_t run, const RunRecord& record) {
  if (record.failed()) return;
  const RunResult& result = record.result;
  for (std::size_t node = 0; estimates_ && node * record.dimension < result.estimates.size();
       ++node) {
    estimates_->add({run, node, record});
  }
  for (std::size_t node = 0; nodes_ && node < result.nodes.size(); ++node) {
    nodes_->add(
        {run, node, record, {.traffic = result.nodes[node], .work = result.node_work[node]}});
  }
  for (const Transmission& sent : record.first_transmissions(wanted_.transmissions)) {
    transmissions_->add({run, sent});
  }
  if (wanted_.events > 0) draft_.write(fmt::format("events/{}.json", run), chrome_trace(record));
}

}  // namespace consensim
