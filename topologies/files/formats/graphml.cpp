#include <algorithm>
#include <map>

#include <fmt/format.h>
#include <pugixml.hpp>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/formats/formats.hpp>

namespace consensim {
namespace {

using Element = pugi::xml_node;

// Whatever its namespace prefix.
bool is_a(Element element, std::string_view kind) {
  const std::string_view name = element.name();
  return same_name(name.substr(name.find(':') + 1), kind);
}

std::string_view value_of(Element element, std::string_view name) {
  for (const pugi::xml_attribute attribute : element.attributes()) {
    if (same_name(attribute.name(), name)) return trim(attribute.value());
  }
  return "";
}

Element child_of(Element element, std::string_view kind) {
  return element.find_child([&](Element child) { return is_a(child, kind); });
}

// A nested graph that does not say goes by the one around it.
bool is_directed(Element edge) {
  const std::string_view own = value_of(edge, "directed");
  if (!own.empty()) return is_among(own, "true 1");
  for (Element around = edge.parent(); around; around = around.parent()) {
    const std::string_view usual = value_of(around, "edgedefault");
    if (!usual.empty()) return same_name(usual, "directed");
  }
  return false;
}

class GraphmlReader {
 public:
  GraphmlReader(std::string_view text, GraphBuilder& graph) : text_(text), graph_(&graph) {}

  void read() {
    limits::require_memory(10 * static_cast<double>(text_.size()), graph_->path(), "reading it");
    // The text is UTF-8 by now, whatever its declaration says.
    const pugi::xml_parse_result parsed =
        document_.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) {
      move_to(parsed.offset);
      graph_->refuse(fmt::format("not valid XML: {}", parsed.description()));
    }
    const Element root = document_.document_element();
    if (is_a(root, "gexf")) graph_->refuse(cannot_read("GEXF"));
    if (!is_a(root, "graphml")) {
      graph_->refuse(
          fmt::format("it is not GraphML: its root element is {}", in_quotes(root.name())));
    }
    const auto graphs =
        std::count_if(root.begin(), root.end(), [](Element child) { return is_a(child, "graph"); });
    if (graphs != 1) graph_->refuse(fmt::format("it holds {} graphs instead of one", graphs));
    read_keys(root);
    const Element top = child_of(root, "graph");
    read_nodes(top, 1);
    for (const Element edge : edges_) {
      move_to(edge.offset_debug());
      const NodeId from = graph_->declared_node(value_of(edge, "source"));
      const NodeId to = graph_->declared_node(value_of(edge, "target"));
      graph_->set_way(is_directed(edge) ? Way::marked : Way::both);
      graph_->add_link(from, to, attributes_of(edge, edge_defaults_));
    }
  }

 private:
  using Defaults = std::map<std::string, Attribute>;

  void read_keys(Element root) {
    for (const Element key : root.children()) {
      if (!is_a(key, "key")) continue;
      const std::string_view id = value_of(key, "id");
      const std::string_view given_name = value_of(key, "attr.name");
      const std::string_view name = given_name.empty() ? id : given_name;
      key_names_[id] = name;
      const Element fallback = child_of(key, "default");
      if (!fallback || !graph_->uses(name)) continue;
      const Attribute attribute{name, fallback.text().get()};
      const std::string_view owner = value_of(key, "for");
      if (!is_among(owner, "graph graphml edge")) node_defaults_[lower_case(name)] = attribute;
      if (!is_among(owner, "graph graphml node")) edge_defaults_[lower_case(name)] = attribute;
    }
  }

  // Edges may come before their nodes, so they are put aside.
  void read_nodes(Element parent, int depth) {
    if (depth > limits::nesting) {
      graph_->refuse(fmt::format("graphs are nested deeper than the limit of {}", limits::nesting));
    }
    for (const Element child : parent.children()) {
      if (is_a(child, "edge")) edges_.push_back(child);
      if (!is_a(child, "node") && !is_a(child, "hyperedge")) continue;
      move_to(child.offset_debug());
      if (!is_a(child, "node")) graph_->refuse("a hyperedge cannot be read; links have two ends");
      const std::string_view id = value_of(child, "id");
      if (id.empty()) graph_->refuse("a node has no id");
      graph_->declare_node(id, attributes_of(child, node_defaults_));
      if (const Element inner = child_of(child, "graph")) read_nodes(inner, depth + 1);
    }
  }

  Attributes attributes_of(Element element, const Defaults& defaults) {
    attributes_.clear();
    for (const Element data : element.children()) {
      if (!is_a(data, "data")) continue;
      const std::string_view key = value_of(data, "key");
      const auto name = key_names_.find(key);
      attributes_.push_back({name == key_names_.end() ? key : name->second, data.text().get()});
      // yEd keeps a node's label inside its shape.
      const Element label = child_of(data.first_child(), "NodeLabel");
      if (label) attributes_.push_back({"name", label.text().get()});
    }
    for (const auto& [name, attribute] : defaults) attributes_.push_back(attribute);
    return attributes_;
  }

  // Counts lines from the last place, which is seldom a later one.
  void move_to(std::ptrdiff_t offset) {
    const auto end = std::min(static_cast<std::size_t>(offset), text_.size());
    if (end < offset_) {
      offset_ = 0;
      line_ = 1;
    }
    line_ += std::ranges::count(text_.substr(offset_, end - offset_), '\n');
    offset_ = end;
    graph_->at(line_);
  }

  std::string_view text_;
  GraphBuilder* graph_;
  pugi::xml_document document_;
  std::map<std::string_view, std::string_view> key_names_;
  Defaults node_defaults_;
  Defaults edge_defaults_;
  std::vector<Element> edges_;
  std::vector<Attribute> attributes_;
  std::size_t offset_ = 0;
  std::int64_t line_ = 1;
};

}  // namespace

void read_graphml(std::string_view text, GraphBuilder& graph) { GraphmlReader(text, graph).read(); }

}  // namespace consensim
