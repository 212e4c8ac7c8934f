// Graphviz's DOT. Boost.Graph's reader is not used: it bounds neither nesting nor size, names no
// line in its errors, and sorts the nodes by name.
#include <algorithm>
#include <map>

#include <fmt/format.h>

#include <consensim/core/data/text.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/formats/formats.hpp>

namespace consensim {
namespace {

// One token at a time: a name, or else a mark such as "{" or "--".
class DotTokens {
 public:
  DotTokens(std::string_view text, const std::string& source) : rest_(text), source_(&source) {
    advance();
  }

  bool at_end() const { return !is_name_ && token_.empty(); }
  bool is_name() const { return is_name_; }
  // Whether it is this mark, or this word without quotes.
  bool is(std::string_view word) const { return !quoted_ && same_name(token_, word); }
  std::int64_t line() const { return line_; }

  bool take(std::string_view word) {
    const bool found = is(word);
    if (found) advance();
    return found;
  }

  void require(std::string_view word) {
    if (!take(word)) refuse_token(in_quotes(word));
  }

  std::string take_name() {
    if (!is_name_) refuse_token("a name");
    std::string name = token_;
    for (advance(); take("+"); advance()) name += token_;
    return name;
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(place_of(*source_, line_), cause);
  }

 private:
  [[noreturn]] void refuse_token(const std::string& wanted) const {
    refuse(fmt::format("not valid DOT: there is {} where {} should be",
                       at_end() ? "the end" : in_quotes(token_), wanted));
  }

  std::string_view cut(std::size_t size) {
    const std::string_view piece = rest_.substr(0, size);
    rest_.remove_prefix(piece.size());
    line_ += std::ranges::count(piece, '\n');
    return piece;
  }

  void skip_comments() {
    while (true) {
      cut(rest_.find_first_not_of(" \t\n"));
      if (rest_.starts_with("//") || rest_.starts_with('#')) {
        cut(rest_.find('\n'));
      } else if (rest_.starts_with("/*")) {
        cut(std::min(rest_.find("*/", 2), rest_.size()) + 2);
      } else {
        return;
      }
    }
  }

  void advance() {
    const auto in_word = [](char letter) {
      return is_digit(letter) || letter == '_' || letter == '.' || (letter & 0x80) != 0 ||
             ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z');
    };
    skip_comments();
    token_.clear();
    is_name_ = quoted_ = rest_.starts_with('"') || rest_.starts_with('<');
    if (quoted_) return rest_.front() == '"' ? cut_quoted() : cut_html();
    const std::size_t sign = rest_.starts_with('-') ? 1 : 0;
    std::size_t size = std::find_if_not(rest_.begin() + sign, rest_.end(), in_word) - rest_.begin();
    is_name_ = size > sign;
    if (!is_name_) size = rest_.starts_with("--") || rest_.starts_with("->") ? 2 : 1;
    token_ = cut(size);
  }

  void cut_quoted() {
    for (cut(1); !rest_.starts_with('"');) {
      if (rest_.empty()) refuse("a quote is never closed");
      if (rest_.starts_with("\\\n")) {
        cut(2);
      } else {
        if (rest_.starts_with("\\\"") || rest_.starts_with("\\\\")) cut(1);
        token_ += cut(1);
      }
    }
    cut(1);
  }

  void cut_html() {
    std::size_t size = 1;
    for (int depth = 1; depth > 0; ++size) {
      if (size == rest_.size()) refuse("a < is never closed");
      depth += rest_[size] == '<' ? 1 : (rest_[size] == '>' ? -1 : 0);
    }
    token_ = cut(size).substr(1, size - 2);
  }

  std::string_view rest_;
  const std::string* source_;
  std::int64_t line_ = 1;
  std::string token_;
  bool is_name_ = false;
  bool quoted_ = false;
};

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
