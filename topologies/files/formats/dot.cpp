// Graphviz's DOT. Boost.Graph's reader is not used: it bounds neither nesting nor size, names no
// line in its errors, and sorts the nodes by name.
#include <map>
#include <memory>
#include <set>

#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/blueprints/editing.hpp>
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
    strict_ = tokens_.take("strict");
    directed_ = tokens_.take("digraph");
    if (!directed_) tokens_.require("graph");
    if (tokens_.is_name()) tokens_.take_name();
    Subgraph whole;
    read_block(whole, {}, 1);
    tokens_.take(";");
    if (!tokens_.at_end()) tokens_.refuse("something follows the graph; a file holds one");
    for (const SingleLink& link : single_links_) {
      graph_->at(link.line);
      add_link(link.ends, link.values);
    }
    if (linking_) return;
    graph_->expect(ids_.size(), links_);
    if (strict_) limits::require_memory(500 * links_, graph_->path(), "the graph");
    for (NodeId node = 0; node < ids_.size(); ++node) declare(ids_[node], node_values_[node]);
  }

 private:
  using Nodes = std::vector<NodeId>;

  struct Defaults {
    DotValues node;
    DotValues edge;
  };

  // A subgraph that is opened again within the same graph goes on where it left off.
  struct Subgraph {
    std::set<NodeId> nodes;
    Defaults own;
    std::map<std::string, std::shared_ptr<Subgraph>> named;
  };

  // One side of an edge statement.
  struct End {
    Nodes mentioned;
    std::shared_ptr<const Subgraph> subgraph;

    std::size_t size() const { return subgraph ? subgraph->nodes.size() : mentioned.size(); }
    Nodes nodes() const {
      return subgraph ? Nodes(subgraph->nodes.begin(), subgraph->nodes.end()) : mentioned;
    }
  };

  // A strict graph has one link between two nodes, whose attributes later statements change.
  struct SingleLink {
    Edge ends;
    DotValues values;
    std::int64_t line;
  };

  static DotValues overlaid(const DotValues& below, DotValues above) {
    above.insert(below.begin(), below.end());
    return above;
  }

  // Returns the nodes that the block adds to the subgraph.
  Nodes read_block(Subgraph& here, const Defaults& outer, int depth) {
    if (depth > limits::nesting) {
      tokens_.refuse(fmt::format("graphs are nested deeper than the limit of {}", limits::nesting));
    }
    Defaults defaults{overlaid(outer.node, here.own.node), overlaid(outer.edge, here.own.edge)};
    Nodes added;
    for (tokens_.require("{"); !tokens_.take("}"); tokens_.take(";")) {
      if (tokens_.take("node")) {
        keep_used(read_values(), here.own.node);
        defaults.node = overlaid(outer.node, here.own.node);
      } else if (tokens_.take("edge")) {
        keep_used(read_values(), here.own.edge);
        defaults.edge = overlaid(outer.edge, here.own.edge);
      } else if (tokens_.take("graph")) {
        read_values();
      } else if (!tokens_.is(";")) {
        for (const NodeId node : read_chain(here, defaults, depth)) {
          if (depth > 1 && here.nodes.insert(node).second) added.push_back(node);
        }
      }
    }
    return added;
  }

  // Nodes or blocks joined by edges, or one alone. Returns the nodes that it mentions.
  Nodes read_chain(Subgraph& here, const Defaults& defaults, int depth) {
    std::vector<End> chain;
    Nodes mentioned;
    do {
      const End& end = chain.emplace_back(read_end(here, defaults, depth));
      mentioned.insert(mentioned.end(), end.mentioned.begin(), end.mentioned.end());
    } while (tokens_.take(directed_ ? "->" : "--"));
    const std::int64_t line = tokens_.line();
    graph_->at(line);
    const DotValues values = read_values();
    for (std::size_t i = 1; i < chain.size(); ++i) {
      link(chain[i - 1], chain[i], defaults.edge, values, line);
    }
    if (chain.size() > 1) return mentioned;
    for (const NodeId node : mentioned) keep_used(values, node_values_[node]);
    return mentioned;
  }

  End read_end(Subgraph& here, const Defaults& defaults, int depth) {
    if (tokens_.take("subgraph") || tokens_.is("{")) {
      auto subgraph = std::make_shared<Subgraph>();
      if (tokens_.is_name())
        subgraph = here.named.emplace(tokens_.take_name(), subgraph).first->second;
      return {read_block(*subgraph, defaults, depth + 1), subgraph};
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
    return {std::move(nodes)};
  }

  DotValues read_values() {
    DotValues values;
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

  void link(const End& senders, const End& receivers, const DotValues& defaults,
            const DotValues& own, std::int64_t line) {
    const double count =
        static_cast<double>(senders.size()) * static_cast<double>(receivers.size());
    links_ += count;
    if (!linking_ || count == 0) return;
    DotValues values;
    // The names of the others serve only to help with a misspelt one.
    for (const auto& [name, value] : own) {
      if (!graph_->uses(name) && (!strict_ || links_ < 100)) values[name];
    }
    keep_used(own, values);
    const DotValues at_first = overlaid(defaults, values);
    const Nodes heads = receivers.nodes();
    for (const NodeId from : senders.nodes()) {
      for (const NodeId to : heads) {
        if (!strict_) {
          add_link({from, to}, at_first);
          continue;
        }
        const auto [place, is_new] =
            single_places_.emplace(edge_key({from, to}, directed_), single_links_.size());
        if (is_new) single_links_.push_back({{from, to}, defaults});
        SingleLink& single = single_links_[place->second];
        single = {single.ends, overlaid(single.values, values), line};
      }
    }
  }

  void add_link(Edge ends, const DotValues& values) {
    std::vector<Attribute> attributes;
    for (const auto& [name, value] : values) attributes.push_back({name, value});
    const std::string_view arrowheads = find_attribute(attributes, "dir").value_or("");
    graph_->set_way(directed_ && !is_among(arrowheads, "both none") ? Way::marked : Way::both);
    graph_->add_link(ends.from, ends.to, attributes);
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
  bool strict_ = false;
  std::vector<SingleLink> single_links_;
  std::map<std::pair<NodeId, NodeId>, std::size_t> single_places_;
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
