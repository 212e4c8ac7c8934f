// Graphs from the text of a file.
#pragma once

#include <string>
#include <string_view>

#include <consensim/core/data/input_file.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/topologies/files/files.hpp>

#include "support/files.hpp"

namespace consensim::testing {

// The keys that take each link's latency from its weight.
inline const std::string by_weight = R"("latency": {"attribute": "weight", "unit": "ms"})";

struct Read {
  Blueprint graph;
  std::int64_t untimed = 0;
  std::string notes;
  std::string reading;

  // "a-b b-c", with any latencies in ms: "a-b:5 b-c:1/2".
  std::string links() const {
    const auto name = [&](NodeId node) {
      return graph.names.empty() ? std::to_string(node) : graph.names.at(node);
    };
    const auto in_ms = [](Time time) { return to_json(static_cast<double>(time) / 1e6); };
    std::string text;
    for (std::size_t i = 0; i < graph.edges.size(); ++i) {
      text += (i > 0 ? " " : "") + name(graph.edges[i].from) + "-" + name(graph.edges[i].to);
      const EdgeTiming timing = graph.timings.empty() ? EdgeTiming{} : graph.timings.at(i);
      if (timing.latency) text += ":" + in_ms(*timing.latency);
      if (timing.latency_back && timing.latency_back != timing.latency) {
        text += "/" + in_ms(*timing.latency_back);
      }
    }
    return text;
  }
};

inline Read read_with(GraphFile (*reader)(const Settings&, Notes&), const Declaration& declaration,
                      std::string_view text, const std::string& keys,
                      const std::string& name = "net.txt") {
  const ScratchFolder folder;
  Value settings = parse_json("{" + keys + "}");
  settings.set("path", folder.write(name, text));
  settings = resolve(settings, types::object(declaration.parameters), "topology");
  Notes notes;
  GraphFile file = reader(Settings(settings, "topology"), notes);
  Read read{std::move(file.blueprint), file.untimed_edges};
  read.reading = take_readings(notes).at(0);
  for (const std::string& note : notes) read.notes += note + "\n";
  return read;
}

inline Read graph_in(std::string_view text, const std::string& keys = "") {
  return read_with(read_graph_file, graph_file_declaration(), text, keys);
}

inline Read matrix_in(std::string_view text, const std::string& keys = R"("unit": "ms")") {
  return read_with(read_latency_matrix, latency_matrix_declaration(), text, keys);
}

}  // namespace consensim::testing
