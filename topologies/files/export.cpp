#include <ostream>

#include <fmt/format.h>

#include <consensim/topologies/files/export.hpp>

namespace consensim {
namespace {

bool is_directed(const Topology& topology) {
  if (topology.directed()) return true;
  const std::vector<LinkId> reverse = topology.reverse_links();
  for (LinkId link = 0; link < topology.links(); ++link) {
    if (topology.own_latency(link) != topology.own_latency(reverse[link])) return true;
    if (topology.own_loss(link) != topology.own_loss(reverse[link])) return true;
  }
  return false;
}

struct ExportedNumber {
  const char* name;
  double value;
};

std::vector<ExportedNumber> numbers_of(const Topology& topology, LinkId link) {
  std::vector<ExportedNumber> attributes;
  if (const auto latency = topology.own_latency(link)) {
    attributes.push_back({"latency", static_cast<double>(*latency) / 1e6});
  }
  if (const auto bandwidth = topology.own_bandwidth(link)) {
    attributes.push_back({"bandwidth", *bandwidth});
  }
  if (const auto loss = topology.own_loss(link)) attributes.push_back({"loss", *loss});
  return attributes;
}

// Calls visit(from, to, attributes) for each edge, or for each link of a directed graph.
template <class Visit>
void for_each_edge(const Topology& topology, bool directed, Visit visit) {
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    for (LinkId link = topology.first_link(node); link < topology.first_link(node + 1); ++link) {
      const NodeId other = topology.receiver(link);
      if (directed ? topology.usable(link) : node < other)
        visit(node, other, numbers_of(topology, link));
    }
  }
}

bool is_control(char letter) { return static_cast<unsigned char>(letter) < ' '; }

std::string escape_xml(const std::string& text) {
  std::string escaped;
  for (const char letter : text) {
    if (std::string_view("&<>\t\n\r").find(letter) != std::string_view::npos) {
      escaped += fmt::format("&#{};", int{letter});
    } else {
      // XML has no way to write the other control characters.
      escaped += is_control(letter) ? ' ' : letter;
    }
  }
  return escaped;
}

// Graphviz reads both backslash sequences and entities in a label.
std::string escape_dot(const std::string& text) {
  std::string escaped;
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') escaped += '\\';
    escaped += is_control(letter) ? ' ' : letter;
    if (letter == '&') escaped += "amp;";
  }
  return escaped;
}

std::string graphml_key(const char* name, const char* owner, const char* type,
                        const char* meaning) {
  return fmt::format(
      "  <key id=\"{0}\" for=\"{1}\" attr.name=\"{0}\" attr.type=\"{2}\"><desc>{3}</desc></key>\n",
      name, owner, type, meaning);
}

template <class Content>
std::string graphml_data(const char* key, const Content& content) {
  return fmt::format("<data key=\"{}\">{}</data>", key, content);
}

}  // namespace

void write_graphml(const Topology& topology, std::ostream& out) {
  const bool directed = is_directed(topology);
  out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      << "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n"
      << graphml_key("label", "node", "string", "name")
      << graphml_key("x", "node", "double", "position; on a map, the longitude")
      << graphml_key("y", "node", "double", "position; on a map, the latitude");
  if (topology.has_own_latencies()) out << graphml_key("latency", "edge", "double", "ms");
  if (topology.has_own_bandwidths()) out << graphml_key("bandwidth", "edge", "double", "bps");
  if (topology.worst_loss()) out << graphml_key("loss", "edge", "double", "chance");
  out << fmt::format("  <graph edgedefault=\"{}\">\n", directed ? "directed" : "undirected");
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    out << fmt::format("    <node id=\"{}\">", node)
        << graphml_data("label", escape_xml(topology.name(node)));
    if (const auto at = topology.position(node)) {
      out << graphml_data("x", at->x) << graphml_data("y", at->y);
    }
    out << "</node>\n";
  }
  for_each_edge(topology, directed, [&](NodeId from, NodeId to, const auto& attributes) {
    out << fmt::format("    <edge source=\"{}\" target=\"{}\">", from, to);
    for (const auto& [name, value] : attributes) out << graphml_data(name, value);
    out << "</edge>\n";
  });
  out << "  </graph>\n</graphml>\n";
}

void write_dot(const Topology& topology, std::ostream& out) {
  const bool directed = is_directed(topology);
  out << (directed ? "digraph {\n" : "graph {\n");
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    out << fmt::format("  {} [label=\"{}\"]", node, escape_dot(topology.name(node)));
    if (const auto at = topology.position(node)) {
      out << fmt::format(" [pos=\"{},{}\"]", at->x, at->y);
    }
    out << ";\n";
  }
  for_each_edge(topology, directed, [&](NodeId from, NodeId to, const auto& attributes) {
    out << fmt::format("  {} {} {}", from, directed ? "->" : "--", to);
    for (const auto& [name, value] : attributes) out << fmt::format(" [{}=\"{}\"]", name, value);
    out << ";\n";
  });
  out << "}\n";
}

}  // namespace consensim
