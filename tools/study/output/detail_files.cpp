#include <algorithm>
#include <iterator>

#include <fmt/core.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/study/output/detail_files.hpp>
#include <consensim/study/output/timeline.hpp>

namespace consensim {
namespace {

std::span<const Transmission> first_transmissions(const RunResult& result, std::int64_t most) {
  return std::span(result.transmissions).first(std::min(std::ssize(result.transmissions), most));
}

// A JSON list of what `text_of` gives for each item.
template <class Items, class Text>
std::string json_list(const Items& items, Text text_of) {
  std::string text;
  for (const auto& item : items) text.append(text.empty() ? "" : ",").append(text_of(item));
  return "[" + text + "]";
}

// Written as text: as a tree of values, the broadcasts would take longer than a small run does.
std::string showcase_run(std::int64_t run, const std::string& label, const RunRecord& record) {
  const RunResult& result = record.result;
  const std::string start = fmt::format(R"("run":{},"algorithm":{})", run, to_json(label));
  if (record.failed() || record.nodes > showcase::nodes) return "{" + start + "}";
  return fmt::format(
      R"({{{},"messages":{},"broadcasts":{},"sent":{}}})", start,
      json_list(result.nodes, [](const Traffic& sent) { return std::to_string(sent.messages); }),
      json_list(result.nodes, [](const Traffic& sent) { return std::to_string(sent.broadcasts); }),
      json_list(first_transmissions(result, showcase::broadcasts), [](const Transmission& sent) {
        return fmt::format("[{},{}]", sent.iteration, sent.node);
      }));
}

}  // namespace

Details::Details(const Scenario& scenario, std::span<const Digest> keys, const Journal& journal,
                 Draft& draft)
    : wanted_(scenario.recording()), draft_(draft) {
  if (wanted_.estimates) start_estimates(keys, journal);
  if (wanted_.nodes) {
    nodes_.emplace(draft, "nodes.csv").cells("run", "node", "name", "degree");
    nodes_->cells("broadcasts", "messages", "beacons", "bits").end_row();
  }
  if (wanted_.transmissions > 0) {
    transmissions_.emplace(draft, "transmissions.csv").cells("run", "iteration", "node").end_row();
  }
}

void Details::start_estimates(std::span<const Digest> keys, const Journal& journal) {
  for (const Digest key : keys) {
    const RunRecord record = journal.record(key);
    largest_dimension_ = std::max(largest_dimension_, record.dimension);
    any_names_ |= !record.names.empty();
  }
  estimates_.emplace(draft_, "estimates.csv").cells("run", "node");
  for (std::int64_t i = 0; i < largest_dimension_; ++i) estimates_->cells(fmt::format("x{}", i));
  if (any_names_) estimates_->cells("name");
  estimates_->end_row();
}

void Details::add_estimates(std::int64_t run, const RunRecord& record) {
  const std::span all(record.result.estimates);
  for (std::size_t node = 0; node * record.dimension < all.size(); ++node) {
    estimates_->cells(run, node);
    for (const double x : all.subspan(node * record.dimension, record.dimension)) {
      estimates_->cells(x);
    }
    estimates_->blanks(largest_dimension_ - record.dimension);
    if (any_names_) estimates_->cells(record.node_name(node));
    estimates_->end_row();
  }
}

void Details::add_run(std::int64_t run, const RunRecord& record) {
  if (record.failed()) return;
  if (estimates_) add_estimates(run, record);
  for (std::size_t node = 0; nodes_ && node < record.result.nodes.size(); ++node) {
    const Traffic& sent = record.result.nodes[node];
    nodes_->cells(run, node, record.node_name(node), record.degrees[node]);
    nodes_->cells(sent.broadcasts, sent.messages, sent.beacons, sent.bits).end_row();
  }
  for (const Transmission& sent : first_transmissions(record.result, wanted_.transmissions)) {
    transmissions_->cells(run, sent.iteration, sent.node).end_row();
  }
  if (wanted_.events > 0) draft_.write(fmt::format("events/{}.json", run), chrome_trace(record));
}

std::string showcase_text(const Scenario& scenario, std::span<const Digest> keys,
                          const Journal& journal) {
  std::string size = R"("nodes":0,"edges":0)";
  std::string graph;
  std::vector<std::string> runs;
  for (std::int64_t algorithm = 0; algorithm < scenario.algorithms(); ++algorithm) {
    const std::int64_t run = scenario.run_at({.algorithm = algorithm});
    const RunRecord record = journal.record(keys[run]);
    if (record.nodes > 0) {
      size = fmt::format(R"("nodes":{},"edges":{})", record.nodes, record.edges);
    }
    if (!record.drawing.empty()) graph = fmt::format("\"graph\":{},\n", record.drawing);
    runs.push_back("\n" + showcase_run(run, scenario.labels()[algorithm], record));
  }
  return fmt::format("{{{},\n{}\"runs\":{}}}\n", size, graph, json_list(runs, std::identity()));
}

}  // namespace consensim
