// The node-link JSON of NetworkX and D3.
#include <algorithm>
#include <forward_list>

#include <fmt/core.h>

#include <consensim/core/limits.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/graph_builder.hpp>

namespace consensim {
namespace {

std::string text_of(const Value& value) {
  return value.is_text() ? std::string(trim(value.text())) : to_json(value);
}

// An object's members as text. A position gives its coordinates under one name.
class Members {
 public:
  explicit Members(const Value& item) {
    if (!item.is_object()) return;
    for (const auto& [name, value] : item.object()) {
      if (value.is_list() && same_name(name, "pos")) {
        for (const Value& coordinate : value.list()) add(name, coordinate);
      } else if (!value.is_object() && !value.is_null()) {
        add(name, value);
      }
    }
  }

  Attributes attributes() const { return attributes_; }

 private:
  void add(std::string_view name, const Value& value) {
    attributes_.push_back({name, texts_.emplace_front(text_of(value))});
  }

  std::vector<Attribute> attributes_;
  std::forward_list<std::string> texts_;
};

Value id_of(const Value& node) {
  if (!node.is_object()) return node;
  return node["id"].is_null() ? node["name"] : node["id"];
}

const Value::List& links_of(const Value& root, const GraphBuilder& graph) {
  const Value& links = root["links"];
  const Value& edges = root["edges"];
  if (!root["nodes"].is_list() || links.is_list() == edges.is_list()) {
    graph.refuse(R"(node-link JSON needs a list "nodes", and one list "links" or "edges")");
  }
  return (links.is_list() ? links : edges).list();
}

}  // namespace

void read_node_link(std::string_view text, GraphBuilder& graph) {
  limits::require_memory(20 * static_cast<double>(text.size()), graph.path(), "reading it");
  const Value root = parse_json(text, graph.path());
  const Value::List& links = links_of(root, graph);
  const Value::List& nodes = root["nodes"].list();
  graph.set_directed(root["directed"] == Value(true));
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    graph.at(static_cast<std::int64_t>(i), "node");
    const Value id = id_of(nodes[i]);
    graph.declare_node(id.is_null() ? std::to_string(i) : text_of(id),
                       Members(nodes[i]).attributes());
  }
  // D3 and early NetworkX link nodes by their place in the list.
  const bool by_index = std::ranges::none_of(
      nodes, [](const Value& node) { return whole_number(text_of(id_of(node))).has_value(); });
  const auto end_of = [&](const Value& link, std::string_view key) -> NodeId {
    const Value& end = link[key];
    if (end.is_null()) graph.refuse(fmt::format("it has no \"{}\"", key));
    const std::string id = text_of(id_of(end));
    const std::uint64_t index = whole_number(id).value_or(nodes.size());
    return by_index && end.is_number() && index < nodes.size() ? index : graph.declared_node(id);
  };
  for (std::size_t i = 0; i < links.size(); ++i) {
    graph.at(static_cast<std::int64_t>(i), "link");
    const NodeId from = end_of(links[i], "source");
    const NodeId to = end_of(links[i], "target");
    graph.add_link(from, to, Members(links[i]).attributes());
  }
}

}  // namespace consensim
