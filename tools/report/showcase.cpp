#include <algorithm>
#include <map>
#include <set>
#include <variant>

#include <fmt/format.h>

#include <consensim/report/showcase.hpp>
#include <consensim/report/size_limits.hpp>

namespace consensim::report {
namespace {

// The nodes that sent, by iteration. Both are whole numbers, kept as JSON has them.
using Senders = std::map<double, std::set<double>>;

// Leaves out the last iteration of a record that stops early, since it may be incomplete.
Senders senders_of(const Value& run) {
  Senders senders;
  const Value::List& sent = run["sent"].list();
  for (const Value& entry : sent) {
    senders[entry.list().at(0).number()].insert(entry.list().at(1).number());
  }
  double total = 0;
  for (const Value& count : run["broadcasts"].list()) total += count.number();
  if (!sent.empty() && static_cast<double>(sent.size()) < total) {
    senders.erase(std::prev(senders.end()));
  }
  return senders;
}

// Neither a method in which all nodes always send, nor a walk, in which one does.
bool is_censored(const Senders& senders, double nodes) {
  double sends = 0;
  for (const auto& iteration : senders) sends += static_cast<double>(iteration.second.size());
  if (sends == static_cast<double>(senders.size())) return false;
  return sends < nodes * (senders.rbegin()->first - std::min(senders.begin()->first, 1.0) + 1);
}

// Stops after the iteration that takes it to `room` spans.
void add_spans(const Senders& senders, std::size_t room, Value& run) {
  Value::List spans;
  std::map<double, std::size_t> latest;  // by node
  for (const auto& [iteration, nodes] : senders) {
    if (spans.size() >= room) break;
    for (const double node : nodes) {
      const auto open = latest.find(node);
      if (open != latest.end() && spans[open->second].list()[2].number() == iteration - 1) {
        spans[open->second].list()[2] = iteration;
      } else {
        latest[node] = spans.size();
        spans.emplace_back(Value::List{node, iteration, iteration});
      }
    }
    run.set("through", iteration);
  }
  run.set("spans", std::move(spans));
}

Value describe_graph(Value graph) {
  if (graph.is_null()) return graph;
  Value::List names;
  for (const Value& name : graph["names"].list()) {
    names.emplace_back(shortened(name.text(), most::name_bytes));
  }
  graph.set("names", std::move(names));
  return graph;
}

Value describe_showcase(const Value& file, const Runs& runs, Notes& omitted) {
  const double nodes = file["nodes"].number();
  Value::List described;
  const Value::List& recorded = file["runs"].list();
  for (const Value& run : recorded) {
    const auto method = std::ranges::find(runs.methods, run["algorithm"].text());
    if (method == runs.methods.end() || run["messages"].is_null()) continue;
    Value& entry = described.emplace_back(Value::Object{{"method", method - runs.methods.begin()},
                                                        {"messages", run["messages"].list()},
                                                        {"broadcasts", run["broadcasts"].list()}});
    if (!run["energy"].is_null()) entry.set("energy", run["energy"].object());
    if (const Senders senders = senders_of(run); is_censored(senders, nodes)) {
      add_spans(senders, most::spans / std::min(recorded.size(), most::methods), entry);
    }
  }
  if (file["graph"].is_null() && nodes > 0) {
    omitted.push_back(fmt::format("The graph of {} nodes and {} edges is too large to draw.", nodes,
                                  file["edges"].number()));
  }
  return Value::Object{{"nodes", nodes},
                       {"edges", file["edges"].number()},
                       {"graph", describe_graph(file["graph"])},
                       {"runs", std::move(described)}};
}

}  // namespace

Value read_showcase(const std::filesystem::path& path, const Runs& runs, Notes& omitted) {
  if (!std::filesystem::exists(path)) return {};
  const InputError damaged(path.string(), "this is not as a study writes it; run the study again");
  try {
    return describe_showcase(read_json_file(path), runs, omitted);
  } catch (const std::bad_variant_access&) {
    throw InputError(damaged);
  } catch (const std::out_of_range&) {
    throw InputError(damaged);
  }
}

}  // namespace consensim::report
