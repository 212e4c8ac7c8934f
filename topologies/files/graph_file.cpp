// The "file" topology: its keys, and the choice of a reader.
#include <algorithm>
#include <array>

#include <consensim/core/activity.hpp>
#include <consensim/core/data/formats/matrix_market.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/blueprints/keys.hpp>
#include <consensim/topologies/files/formats/formats.hpp>
#include <consensim/topologies/files/tables/graph_table.hpp>
#include <consensim/topologies/files/tables/matrices/matrix_table.hpp>

namespace consensim {
namespace {

struct Format {
  std::string_view name;  // also its usual extension
  const char* title;
  void (*read)(std::string_view text, GraphBuilder& graph);
};

constexpr auto formats = std::to_array<Format>({{"graphml", "GraphML", read_graphml},
                                                {"gml", "GML", read_gml},
                                                {"dot", "DOT", read_dot},
                                                {"json", "node-link JSON", read_node_link},
                                                {"mtx", "Matrix Market", read_matrix_market}});

// Whether a line at the top starts with the word "graph" and the next thing is a bracket.
bool looks_like_gml(std::string_view top) {
  const std::string text = lower_case(top);
  for (std::string_view rest = text; !rest.empty(); take_line(rest)) {
    const std::string_view line = trim(rest);
    if (line.starts_with("graph") && trim(line.substr(5)).starts_with('[')) return true;
  }
  return false;
}

// As in the K7 files of radio testbeds: one line of JSON about the campaign, and then a header.
bool is_table_under_json(std::string_view top) {
  const std::string_view first = trim(take_line(top));
  const std::string_view second = take_line(top);
  return first.starts_with('{') && first.ends_with('}') &&
         second.find(',') != std::string_view::npos &&
         second.find_first_of("{}[]:/") == std::string_view::npos;
}

// The content decides where it can, since extensions such as .txt and .xml say little. Empty for a
// table.
std::string format_of(InputFile& file) {
  if (file.is_array()) return "";
  const std::string_view text = file.text();
  const std::string_view top = trim(text).substr(0, 4096);
  const auto starts = [&](std::string_view start) {
    return same_name(top.substr(0, start.size()), start);
  };
  if (starts("<?xml") || starts("<!") || starts("<graph") || starts("<gexf")) return "graphml";
  if (looks_like_dot(text)) return "dot";
  if (is_table_under_json(top)) return "";
  if (starts("{") || starts("//") || starts("/*")) return "json";
  if (looks_like_matrix_market(top)) return "mtx";
  if (looks_like_gml(top)) return "gml";
  const std::string extension = file.extension();
  const std::string_view unread = file.keys().has("skip") ? "" : unread_format(text, extension);
  if (!unread.empty()) throw InputError(file.path(), cannot_read(unread));
  const bool known =
      !extension.empty() && std::ranges::count(formats, extension.substr(1), &Format::name) > 0;
  return known ? extension.substr(1) : "";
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

Declaration graph_file_declaration() {
  using namespace types;
  std::vector<std::string> names{"edgelist", "adjlist", "matrix", "two_rows"};
  for (const Format& format : formats) names.emplace_back(format.name);
  const Type latency = attribute_type("one of time, or \"km\" for a length of fibre.");
  std::vector<Parameter> keys{
      parameter("path", path(), "The file."),
      parameter("format", choice(names), "Told from the content if left out.").optional(),
      component_parameter(),
      directed_parameter(),
      parameter("latency", either({choice({"distance"}), latency}),
                "Each link's own latency: the great-circle distance between its ends at 200,000 "
                "km/s, or an attribute.")
          .optional(),
      parameter("bandwidth", attribute_type("bps, kbps, Mbps or Gbps."),
                "Each link's own bandwidth.")
          .optional(),
      parameter("round_trip", flag(), "The attribute under latency is a round trip: halve it.")
          .optional(),
      no_link_parameter(),
      diagonal_parameter()};
  std::ranges::copy(link_loss_parameters(latency.fields.front()), std::back_inserter(keys));
  return {"file",
          "A graph in GraphML, GML, DOT, node-link JSON or Matrix Market, or an edge list, an "
          "adjacency list or a matrix, which may be in a .npy, .npz or .mat file.",
          with_table_keys(
              keys,
              "An edge list's columns of [from, to] or [from, to, weight]; or those of a matrix to "
              "read.")};
}

GraphFile read_graph_file(const Settings& settings, Notes& notes) {
  GraphBuilder graph(settings, notes);
  const Activity activity("Reading " + graph.path());
  InputFile file(settings);
  if (trim(file.text()).empty()) graph.refuse("it is empty");
  const std::string name = settings.has("format") ? settings["format"].text() : format_of(file);
  const auto format = std::ranges::find(formats, name, &Format::name);
  if (file.is_sparse()) {
    refuse_keys(settings, "format separator header columns skip diagonal",
                "a sparse matrix is no table");
    graph.understand({"a sparse matrix"});
    read_sparse_matrix(file.text(), 0, graph);
  } else if (format == formats.end()) {
    read_graph_table(file, graph);
  } else {
    refuse_keys(settings, "separator header columns skip diagonal",
                std::string(format->title) + " is no table");
    graph.understand({format->title});
    format->read(file.text(), graph);
  }
  file.free_contents();
  return std::move(graph).finish(file);
}

}  // namespace consensim
