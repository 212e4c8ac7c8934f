// GML is a list of keys, each with a number, a quoted text or a list in brackets.
#include <algorithm>
#include <forward_list>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/formats/formats.hpp>

namespace consensim {
namespace {

struct Pair {
  std::string_view key;
  std::string_view value;
  bool opens_list = false;
};

// One pass over the file. Edges may come before their nodes, so it takes two.
class GmlPass {
 public:
  GmlPass(std::string_view text, GraphBuilder& graph) : rest_(text), graph_(&graph) {}

  // Calls visit(attributes) for each "node" or each "edge".
  void for_each(std::string_view kind, void (*visit)(Attributes, GraphBuilder&)) {
    int graphs = 0;
    while (const std::optional<Pair> top = next_pair(0)) {
      if (!top->opens_list) continue;
      if (!same_name(top->key, "graph")) {
        read_list(1);
        continue;
      }
      if (++graphs > 1) refuse("it holds a second graph");
      while (const std::optional<Pair> pair = next_pair(1)) {
        if (same_name(pair->key, "directed")) {
          graph_->set_way(pair->value == "1" ? Way::marked : Way::both);
        }
        if (!pair->opens_list) continue;
        graph_->at(line_);
        attributes_.clear();
        texts_.clear();
        read_list(2);
        if (same_name(pair->key, kind)) visit(attributes_, *graph_);
      }
    }
    if (graphs == 0) refuse("it is not GML: there is no \"graph [\"");
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) {
    graph_->at(line_);
    graph_->refuse(cause);
  }

  // A bracket, a word, or a text with its quotes; empty at the end.
  std::string_view next_token() {
    while (rest_.starts_with('#') || rest_.starts_with('\n') ||
           (!rest_.empty() && is_blank(rest_[0]))) {
      line_ += rest_.front() == '\n' ? 1 : 0;
      rest_.remove_prefix(rest_.front() == '#' ? std::min(rest_.find('\n'), rest_.size()) : 1);
    }
    std::size_t size = std::max<std::size_t>(rest_.find_first_of(" \t\n[]\""), 1);
    if (rest_.starts_with('"')) {
      size = rest_.find('"', 1) + 1;
      if (size == 0) refuse("a quote is never closed");
    }
    const std::string_view token = rest_.substr(0, size);
    rest_.remove_prefix(token.size());
    line_ += std::ranges::count(token, '\n');
    return token;
  }

  // Nothing at the end of the list.
  std::optional<Pair> next_pair(int depth) {
    const std::string_view key = next_token();
    if (key == (depth == 0 ? "" : "]")) return std::nullopt;
    if (key.empty()) refuse("it ends before every [ is closed");
    if (key == "[" || key == "]" || key.front() == '"' || is_number(key)) {
      refuse(fmt::format("not valid GML: there is {} where a key should be", in_quotes(key)));
    }
    std::string_view value = next_token();
    if (value.empty() || value == "]") refuse(fmt::format("{} has no value", in_quotes(key)));
    if (value == "[") return Pair{key, "", true};
    if (value.front() == '"') value = value.substr(1, value.size() - 2);
    return Pair{key, value};
  }

  // Keeps the plain values of a node or edge, and the x and y of its "graphics".
  void read_list(int depth, std::string_view name = "") {
    if (depth > limits::nesting) {
      refuse(fmt::format("lists are nested deeper than the limit of {}", limits::nesting));
    }
    while (std::optional<Pair> pair = next_pair(depth)) {
      if (pair->opens_list) {
        read_list(depth + 1, pair->key);
      } else if (depth == 2) {
        if (pair->value.find('&') != std::string_view::npos) {
          pair->value = texts_.emplace_front(without_entities(pair->value));
        }
        attributes_.push_back({pair->key, pair->value});
      } else if (same_name(name, "graphics") && is_among(pair->key, "x y")) {
        attributes_.push_back(
            {same_name(pair->key, "x") ? "graphics.x" : "graphics.y", pair->value});
      }
    }
  }

  std::string_view rest_;
  GraphBuilder* graph_;
  std::int64_t line_ = 1;
  std::vector<Attribute> attributes_;
  std::forward_list<std::string> texts_;  // values that had entities
};

std::string_view required(Attributes attributes, std::string_view key, GraphBuilder& graph) {
  const auto count = std::ranges::count_if(
      attributes, [&](const Attribute& attribute) { return same_name(attribute.name, key); });
  if (count != 1) graph.refuse(fmt::format("this list needs one \"{}\", but has {}", key, count));
  return *find_attribute(attributes, key);
}

void add_node(Attributes attributes, GraphBuilder& graph) {
  const std::optional<std::string_view> id = find_attribute(attributes, "id");
  if (!id) graph.refuse("a node has no id");
  graph.declare_node(*id, attributes);
}

void add_edge(Attributes attributes, GraphBuilder& graph) {
  const NodeId from = graph.declared_node(required(attributes, "source", graph));
  const NodeId to = graph.declared_node(required(attributes, "target", graph));
  graph.add_link(from, to, attributes);
}

}  // namespace

void read_gml(std::string_view text, GraphBuilder& graph) {
  GmlPass(text, graph).for_each("node", add_node);
  GmlPass(text, graph).for_each("edge", add_edge);
}

}  // namespace consensim
