// Graphviz's DOT. Boost.Graph's reader is not used: it bounds neither nesting nor size, names no
// line in its errors, and sorts the nodes by name.
#include <algorithm>
#include <map>

#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/formats/dot_tokens.hpp>
#include <consensim/topologies/files/formats/formats.hpp>

namespace consensim {
namespace {

using DotValues = std::map<std::string, std::string>;

// A node's attributes may follow its links, so one pass declares the nodes and a second links them.
class DotPass {
 public:
  DotPass(std::string_view text, GraphBuilder& graph, bool linking)
      : tokens_(text, graph.path()), graph_(&graph), linking_(linking) {}

  void read() {
    tokens_.take("strict");
    directed_ = tokens_.take("digraph");
    if (!directed_) tokens_.require("graph");
    if (tokens_.is_name()) tokens_.take_name();
    read_block({}, 1);
    tokens_.take(";");
    if (!tokens_.at_end()) tokens_.refuse("something follows the graph; a file holds one");
    if (linking_) return;
    graph_->expect(ids_.size(), links_);
    for (NodeId node = 0; node < ids_.size(); ++node) declare(ids_[node], node_values_[node]);
  }

 private:
  using Nodes = std::vector<NodeId>;

  struct Defaults {
    DotValues node;
    DotValues edge;
  };

  // Returns the nodes that the block mentions.
  Nodes read_block(Defaults defaults, int depth) {
    if (depth > limits::nesting) {
      tokens_.refuse(fmt::format("graphs are nested deeper than the limit of {}", limits::nesting));
    }
    Nodes mentioned;
    for (tokens_.require("{"); !tokens_.take("}"); tokens_.take(";")) {
      if (tokens_.take("node")) {
        keep_used(read_values({}), defaults.node);
      } else if (tokens_.take("edge")) {
        keep_used(read_values({}), defaults.edge);
      } else if (tokens_.take("graph")) {
        read_values({});
      } else if (!tokens_.is(";")) {
        read_chain(defaults, depth, mentioned);
      }
      if (depth == 1) mentioned.clear();
    }
    std::ranges::sort(mentioned);
    mentioned.erase(std::unique(mentioned.begin(), mentioned.end()), mentioned.end());
    return mentioned;
  }

  // Nodes or blocks joined by edges, or one alone.
  void read_chain(const Defaults& defaults, int depth, Nodes& mentioned) {
    std::vector<Nodes> chain;
    do {
      chain.push_back(read_end(defaults, depth));
      mentioned.insert(mentioned.end(), chain.back().begin(), chain.back().end());
    } while (tokens_.take(directed_ ? "->" : "--"));
    graph_->at(tokens_.line());
    const DotValues values = read_values(chain.size() > 1 ? defaults.edge : DotValues());
    for (std::size_t i = 1; i < chain.size(); ++i) link(chain[i - 1], chain[i], values);
    if (chain.size() > 1) return;
    for (const NodeId node : chain[0]) keep_used(values, node_values_[node]);
  }

  Nodes read_end(const Defaults& defaults, int depth) {
    if (tokens_.take("subgraph") || tokens_.is("{")) {
      if (tokens_.is_name()) tokens_.take_name();
      return read_block(defaults, depth + 1);
    }
    Nodes nodes;
    do {
      const std::string name = tokens_.take_name();
      if (tokens_.take("=")) {  // it was an attribute of the graph
        tokens_.take_name();
        break;
      }
      nodes.push_back(ids_.add(name));
      if (nodes.back() == node_values_.size()) node_values_.push_back(defaults.node);
      while (tokens_.take(":")) tokens_.take_name();  // where on the node an edge is drawn
    } while (tokens_.take(","));
    return nodes;
  }

  DotValues read_values(DotValues values) {
    while (tokens_.take("[")) {
      while (!tokens_.take("]")) {
        const std::string name = tokens_.take_name();
        values[name] = tokens_.take("=") ? tokens_.take_name() : "true";
        if (!tokens_.take(",")) tokens_.take(";");
      }
    }
    return values;
  }

  // Defaults are copied to many nodes and links, so they must stay few and short.
  void keep_used(const DotValues& values, DotValues& kept) const {
    for (const auto& [name, value] : values) {
      if (graph_->uses(name)) kept[lower_case(name)] = whole_characters(value, 1000);
    }
  }

  void link(const Nodes& senders, const Nodes& receivers, const DotValues& values) {
    links_ += static_cast<double>(senders.size()) * static_cast<double>(receivers.size());
    if (!linking_) return;
    std::vector<Attribute> attributes;
    for (const auto& [name, value] : values) attributes.push_back({name, value});
    const std::string_view arrowheads = find_attribute(attributes, "dir").value_or("");
    graph_->set_way(directed_ && !is_among(arrowheads, "both none") ? Way::marked : Way::both);
    for (const NodeId from : senders) {
      for (const NodeId to : receivers) graph_->add_link(from, to, attributes);
    }
  }

  void declare(const std::string& id, DotValues& values) {
    std::vector<Attribute> attributes;
    for (auto& [name, value] : values) {
      if (name == "label") value = value == "\\N" ? "" : without_entities(value);
      std::string_view text = value;
      if (name == "pos") {  // "x,y", and "!" if it is pinned
        text = text.substr(0, text.find('!'));
        attributes.push_back({name, text.substr(0, text.find(','))});
        text.remove_prefix(text.find(',') + 1);
      }
      attributes.push_back({name, text});
    }
    graph_->at(0, "");
    graph_->declare_node(id, attributes);
  }

  DotTokens tokens_;
  GraphBuilder* graph_;
  bool linking_;
  bool directed_ = false;
  NodeIds ids_;
  std::vector<DotValues> node_values_;
  double links_ = 0;
};

}  // namespace

bool looks_like_dot(std::string_view text) {
  const std::string source;
  try {
    DotTokens tokens(text, source);
    tokens.take("strict");
    if (!tokens.take("graph") && !tokens.take("digraph")) return false;
    if (tokens.is_name()) tokens.take_name();
    return tokens.is("{");
  } catch (const InputError&) {
    return false;
  }
}

void read_dot(std::string_view text, GraphBuilder& graph) {
  DotPass(text, graph, false).read();
  DotPass(text, graph, true).read();
}

}  // namespace consensim
