// The node-link JSON of NetworkX and D3.
#include <algorithm>
#include <forward_list>

#include <fmt/format.h>

#include <consensim/core/data/formats/other_json.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/formats/formats.hpp>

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

const Value::List& links_of(const Value& root, std::string_view text, const GraphBuilder& graph) {
  const Value& links = root["links"];
  const Value& edges = root["edges"];
  if (!root["nodes"].is_list() || links.is_list() == edges.is_list()) {
    if (const std::string known = known_json(text); !known.empty()) graph.refuse(known);
    graph.refuse(R"(node-link JSON needs a list "nodes", and one list "links" or "edges")");
  }
  return (links.is_list() ? links : edges).list();
}

// D3 and early NetworkX give nodes no id, and link them by their place in the list.
bool links_by_place(const Value::List& nodes, const Value::List& links) {
  const auto lacks_id = [](const Value& node) { return node.is_object() && node["id"].is_null(); };
  const auto is_place = [&](const Value& end) {
    return end.is_number() && whole_number(to_json(end)).value_or(nodes.size()) < nodes.size();
  };
  return std::ranges::all_of(nodes, lacks_id) && std::ranges::all_of(links, [&](const Value& link) {
           return is_place(link["source"]) && is_place(link["target"]);
         });
}

// The size of the text in quotes, or of the comment, that starts `rest`; otherwise 0.
std::size_t inert_size(std::string_view rest) {
  if (rest.starts_with("//")) return std::min(rest.find('\n'), rest.size());
  if (rest.starts_with("/*")) return std::min(rest.find("*/", 2), rest.size() - 2) + 2;
  if (!rest.starts_with('"')) return 0;
  std::size_t end = 1;
  while (end < rest.size() && rest[end] != '"') end += rest[end] == '\\' ? 2 : 1;
  return std::min(end + 1, rest.size());
}

// Python writes Infinity and NaN, which JSON lacks, and ids with more digits than a double holds.
std::string with_odd_numbers_quoted(std::string_view rest) {
  std::string json;
  json.reserve(rest.size());
  while (!rest.empty()) {
    const std::size_t inert = inert_size(rest);
    const std::size_t word =
        std::max<std::size_t>(1, inert > 0 ? inert : rest.find_first_of(" \t\n,:[]{}\"/"));
    const std::string_view token = rest.substr(0, word);
    const std::string_view size = token.substr(token.starts_with('-') ? 1 : 0);
    const bool odd = size == "Infinity" || size == "NaN" ||
                     (size.size() > 15 && std::ranges::all_of(size, is_digit));
    json.append(odd ? "\"" : "").append(token).append(odd ? "\"" : "");
    rest.remove_prefix(token.size());
  }
  return json;
}

}  // namespace

void read_node_link(std::string_view text, GraphBuilder& graph) {
  limits::require_memory(20 * static_cast<double>(text.size()), graph.path(), "reading it");
  const Value root = parse_json(with_odd_numbers_quoted(text), graph.path());
  const Value::List& links = links_of(root, text, graph);
  const Value::List& nodes = root["nodes"].list();
  graph.set_way(root["directed"] == Value(true) ? Way::marked : Way::both);
  const bool by_place = links_by_place(nodes, links);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    graph.at(static_cast<std::int64_t>(i), "node");
    const Value id = id_of(nodes[i]);
    graph.declare_node(id.is_null() || by_place ? std::to_string(i) : text_of(id),
                       Members(nodes[i]).attributes());
  }
  // Where no id is a number, a number can only be a place.
  const bool by_index = by_place || std::ranges::none_of(nodes, [](const Value& node) {
                          return whole_number(text_of(id_of(node))).has_value();
                        });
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
