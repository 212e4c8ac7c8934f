// The "file" topology: its keys, and the choice of a reader.
#include <algorithm>
#include <array>
#include <filesystem>

#include <consensim/core/data/text.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/graph_builder.hpp>

namespace consensim {
namespace {

struct Format {
  std::string_view name;  // also its usual extension
  void (*read)(std::string_view text, GraphBuilder& graph);
};

constexpr auto formats = std::to_array<Format>({{"graphml", read_graphml},
                                                {"gml", read_gml},
                                                {"edgelist", read_edge_list},
                                                {"json", read_node_link},
                                                {"mtx", read_matrix_market}});

// Whether a line at the top starts with the word "graph" and the next thing is a bracket.
bool looks_like_gml(std::string_view top) {
  const std::string text = lower_case(top);
  for (std::string_view rest = text; !rest.empty(); take_line(rest)) {
    const std::string_view line = trim(rest);
    if (line.starts_with("graph") && trim(line.substr(5)).starts_with('[')) return true;
  }
  return false;
}

void refuse_other_formats(std::string_view top, const std::string& path) {
  std::string_view line = take_line(top);
  const bool opens_block = trim(line).ends_with('{');
  const std::string_view word = take_word(line);
  const bool dot = opens_block && is_among(word, "graph digraph strict graph{ digraph{");
  if (!dot && !is_among(word, "*vertices *network")) return;
  throw InputError(path, std::string(dot ? "DOT" : "Pajek's format") +
                             " cannot be read; convert it to GraphML, GML or an edge list");
}

// The content decides where it can, since extensions such as .txt and .xml say little.
std::string format_of(std::string_view text, const std::string& path) {
  const std::string_view top = trim(text).substr(0, 4096);
  const auto starts = [&](std::string_view start) {
    return same_name(top.substr(0, start.size()), start);
  };
  if (starts("<?xml") || starts("<!") || starts("<graph")) return "graphml";
  if (starts("{") || starts("//") || starts("/*")) return "json";
  if (starts("%%MatrixMarket") || starts("%MatrixMarket")) return "mtx";
  if (looks_like_gml(top)) return "gml";
  refuse_other_formats(top, path);
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  for (const Format& format : formats) {
    if (extension == "." + std::string(format.name)) return std::string(format.name);
  }
  return "edgelist";
}

Type attribute_type(const std::string& units) {
  using namespace types;
  return object(
      {parameter("attribute", either({text(), integer(0)}),
                 "The links' attribute, or an edge list's column by name or index from 0. A third "
                 "column without a name is \"weight\"."),
       parameter("unit", text(), "The unit of values that do not carry their own: " + units)
           .optional()});
}

}  // namespace

Parameter component_parameter() {
  return parameter("component", types::choice({"largest"}),
                   "Keep only the largest component of a graph that is not connected.")
      .optional();
}

Declaration graph_file_declaration() {
  using namespace types;
  std::vector<std::string> names;
  names.reserve(formats.size());
  for (const Format& format : formats) names.emplace_back(format.name);
  const Type latency = attribute_type("one of time, or \"km\" for a length of fibre.");
  return {
      "file",
      "A graph in GraphML, GML, node-link JSON, Matrix Market or an edge list.",
      {parameter("path", path(), "The file."),
       parameter("format", choice(names), "Told from the content if left out.").optional(),
       parameter("header", flag(),
                 "Whether an edge list has a header; told from the content if left out.")
           .optional(),
       component_parameter(),
       parameter("latency", either({choice({"distance"}), latency}),
                 "Each link's own latency: the great-circle distance between its ends at 200,000 "
                 "km/s, or an attribute.")
           .optional(),
       parameter("bandwidth", attribute_type("bps, kbps, Mbps or Gbps."),
                 "Each link's own bandwidth.")
           .optional()}};
}

GraphFile read_graph_file(const Settings& settings, Notes& notes) {
  GraphBuilder graph(settings, notes);
  {
    const std::string text = read_text(graph.path());
    if (trim(text).empty()) graph.refuse("it is empty");
    const std::string format =
        settings.has("format") ? settings["format"].text() : format_of(text, graph.path());
    if (settings.has("header") && format != "edgelist") {
      settings["header"].refuse("only an edge list has one");
    }
    std::ranges::find(formats, format, &Format::name)->read(text, graph);
  }  // the text is freed before the graph is simplified
  return std::move(graph).finish();
}

}  // namespace consensim
