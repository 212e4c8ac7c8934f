#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/blueprints/editing.hpp>
#include <consensim/topologies/blueprints/merge.hpp>
#include <consensim/topologies/files/builder/geography.hpp>
#include <consensim/topologies/files/builder/graph_builder.hpp>

namespace consensim {
namespace {

constexpr std::size_t most_attribute_names = 40;

}  // namespace

void require_room(double nodes, double links, bool timed, const std::string& place) {
  if (nodes > limits::nodes) {
    throw InputError(place, fmt::format("it has more nodes than the limit of {}", limits::nodes));
  }
  if (links > limits::edges) {
    throw InputError(place, fmt::format("it has more links than the limit of {}", limits::edges));
  }
  const double link_bytes = 24 + (timed ? sizeof(EdgeTiming) : 0);
  limits::require_memory(100 * nodes + link_bytes * links, place, "the graph");
}

std::string size_of(const Blueprint& graph) {
  return fmt::format("{}, {}{}", count_of(graph.nodes, "node"),
                     count_of(std::ssize(graph.edges), graph.directed ? "one-way link" : "edge"),
                     graph.weights.empty() ? "" : " with weights");
}

GraphBuilder::GraphBuilder(const Settings& settings, Notes& notes)
    : settings_(settings),
      notes_(&notes),
      by_distance_(settings.value()["latency"].is_text()),
      no_link_(settings),
      losses_(LinkLosses::asked_for(settings)),
      sites_(by_distance_) {
  if (settings.has("latency") && !by_distance_) {
    latency_.emplace(settings["latency"], Quantity::duration);
  }
  if (settings.has("round_trip") && settings["round_trip"].flag()) {
    if (!latency_) settings["round_trip"].refuse(R"(it needs an attribute under "latency")");
    latency_share_ = 0.5;
  }
  if (settings.has("bandwidth")) bandwidth_.emplace(settings["bandwidth"], Quantity::rate);
}

void GraphBuilder::at(std::int64_t number, std::string_view noun) {
  number_ = number;
  noun_ = noun;
}

void GraphBuilder::refuse(const std::string& cause) const {
  throw InputError(noun_.empty() ? path() : fmt::format("{}, {} {}", path(), noun_, number_),
                   cause);
}

void GraphBuilder::note(const std::string& sentence) {
  notes_->push_back(path() + ": " + sentence);
}

void GraphBuilder::expect(double nodes, double links) {
  require_room(nodes, links, times_links(), path());
}

bool GraphBuilder::is_timing(std::string_view attribute) const {
  return (latency_ && same_name(attribute, latency_->name())) ||
         (bandwidth_ && same_name(attribute, bandwidth_->name()));
}

bool GraphBuilder::asks_for(std::string_view attribute) const {
  return is_timing(attribute) || (losses_ && same_name(attribute, losses_->attribute().name()));
}

bool GraphBuilder::uses(std::string_view attribute) const {
  return asks_for(attribute) || NodeSites::uses(attribute) || is_among(attribute, "dir weight");
}

NodeId GraphBuilder::mentioned_node(std::string_view id) {
  const NodeId count = ids_.size();
  const NodeId node = ids_.add(id);
  if (node == count && (count + 1) % 1'000'000 == 1) {
    expect(count + 1, static_cast<double>(graph_.edges.size()));
  }
  return node;
}

NodeId GraphBuilder::declared_node(std::string_view id) const {
  const std::optional<NodeId> node = ids_.find(id);
  if (!node) refuse(fmt::format("a link ends at {}, which is the id of no node", in_quotes(id)));
  return *node;
}

void GraphBuilder::declare_node(std::string_view id, Attributes attributes) {
  const NodeId node = ids_.size();
  if (mentioned_node(id) != node) refuse(fmt::format("two nodes have the id {}", in_quotes(id)));
  if (attributes.empty()) return;
  try {
    sites_.add(node, attributes);
  } catch (const InputError& error) {
    refuse(error.what());
  }
}

EdgeTiming GraphBuilder::timing_of(Attributes attributes) {
  for (const Attribute& attribute : attributes) {
    if (link_attributes_.size() < most_attribute_names &&
        std::ranges::count(link_attributes_, attribute.name) == 0 &&
        !is_among(attribute.name, "source target")) {
      link_attributes_.emplace_back(attribute.name);
    }
  }
  EdgeTiming timing;
  try {
    const auto latency = latency_ ? latency_->read(attributes, numbers_, number_) : std::nullopt;
    if (latency) timing.latency = round_to_time(latency_share_ * *latency);
    if (bandwidth_) timing.bandwidth = bandwidth_->read(attributes, numbers_, number_);
    if (losses_)
      losses_->add(graph_.edges.back(), way_ == Way::both, attributes, numbers_, number_);
  } catch (const InputError& error) {
    refuse(error.what());
  }
  return timing;
}

bool GraphBuilder::is_no_link(Attributes attributes) const {
  return no_link_.any() && std::ranges::any_of(attributes, [&](const Attribute& attribute) {
           return (same_name(attribute.name, "weight") || is_timing(attribute.name)) &&
                  no_link_.includes(attribute.value);
         });
}

void GraphBuilder::add_link(NodeId from, NodeId to, Attributes attributes) {
  if (is_no_link(attributes)) {
    ++no_links_;
    return;
  }
  if (from == to) {
    ++self_loops_;
    return;
  }
  graph_.edges.push_back({from, to});
  two_way_.push_back(way_ == Way::both);
  any_one_way_ = any_one_way_ || way_ != Way::both;
  any_marked_ = any_marked_ || way_ == Way::marked;
  if (times_links()) graph_.timings.push_back(timing_of(attributes));
  if (all_weighted_) add_weight(attributes);
}

void GraphBuilder::add_weight(Attributes attributes) {
  const auto found = std::ranges::find_if(attributes, [](const Attribute& attribute) {
    return attribute.name == "weight" || same_name(attribute.name, "weight");
  });
  const std::optional<double> weight =
      found != attributes.end() ? weights_.read(trim(found->value), number_) : std::nullopt;
  all_weighted_ = weight.has_value();
  if (weight) {
    graph_.weights.push_back(*weight);
  } else {
    graph_.weights = std::vector<double>();
  }
}

void GraphBuilder::note_doubtful_values() {
  if (latency_ && !settings_.has("round_trip") &&
      lower_case(latency_->name()).find("rtt") != std::string::npos) {
    note(fmt::format(R"(took {} as the time one way; "round_trip": true halves it)",
                     in_quotes(latency_->name())));
  }
  if (no_link_.any() && no_links_ == 0) {
    note(R"(no weight, latency or bandwidth that was read has a value under "no_link")");
  }
  if (no_links_ > 0) understand({fmt::format("no link for {}", count_of(no_links_, "value"))});
  if (settings_.has("no_link")) return;
  const std::vector<double>& weights = graph_.weights;
  // Among other negative weights, or in a Laplacian, -1 is a weight like any other.
  const auto is_stand_in = [](double weight) { return weight == 0 || weight == -1; };
  if (std::ranges::all_of(weights, is_stand_in) ||
      std::ranges::any_of(weights, [](double weight) { return weight < 0 && weight != -1; })) {
    return;
  }
  for (const int value : {0, -1}) {
    const std::int64_t count = std::ranges::count(weights, value);
    if (count == 0) continue;
    note(fmt::format(R"(kept {} with the weight {}; if that means no link, set "no_link": {})",
                     count_of(count, "link"), value, value));
  }
}

// Among one-way links, one that goes both ways is two.
void GraphBuilder::add_reverse_links() {
  for (std::size_t i = 0; i < two_way_.size(); ++i) {
    if (!two_way_[i]) continue;
    graph_.edges.push_back({graph_.edges[i].to, graph_.edges[i].from});
    if (times_links()) graph_.timings.push_back(graph_.timings[i]);
    if (all_weighted_) graph_.weights.push_back(graph_.weights[i]);
  }
}

void GraphBuilder::drop_weak_links() {
  losses_->attribute().finish(path(), link_attributes_);
  Notes dropped;
  const std::vector<bool> keep =
      losses_->select(graph_.edges, settings_["directed"].flag(), dropped);
  for (const std::string& sentence : dropped) note(sentence);
  keep_edges(graph_, keep);
  filter(two_way_, keep);
  if (graph_.edges.empty()) refuse("none of its links delivers enough; " + list_of(dropped, "and"));
  if (std::ranges::count(keep, false) > 0) advise("the reader " + list_of(dropped, "and"));
  expect_reverse_links();
}

void GraphBuilder::simplify() {
  graph_.directed = settings_["directed"].flag();
  std::int64_t listed = std::ssize(graph_.edges);
  if (graph_.directed || any_one_way_) add_reverse_links();
  if (graph_.directed) listed = std::ssize(graph_.edges);
  const std::int64_t two_way = merge_parallel_edges(graph_, any_one_way_);
  const std::int64_t edges = std::ssize(graph_.edges);
  if (graph_.directed && !any_one_way_) note("its edges have no direction, so each is two links");
  if (!graph_.directed && any_marked_ && two_way < edges) {
    note(fmt::format(R"(made {} go both ways; "directed": true keeps the directions)",
                     count_of(edges - two_way, "one-way link")));
  }
  const std::int64_t merged = listed - edges - (expects_reverse_ ? two_way : 0);
  std::vector<std::string> changes;
  if (merged > 0) {
    std::vector<std::string> kept;
    if (latency_) kept.emplace_back(any_one_way_ ? "lowest latency each way" : "lowest latency");
    if (bandwidth_) kept.emplace_back("highest bandwidth");
    if (losses_) kept.emplace_back("mean loss each way");
    changes.push_back(
        "merged " +
        count_of(merged, graph_.directed ? "parallel link" : "parallel or reverse link") +
        (kept.empty() ? "" : " (keeping the " + list_of(kept, "and") + ")"));
  }
  if (self_loops_ > 0) changes.push_back("dropped " + count_of(self_loops_, "self-loop"));
  if (!changes.empty()) note(list_of(changes, "and"));
}

void GraphBuilder::time_by_distance(NodeSites::Frame frame) {
  if (frame == NodeSites::Frame::drawing) return;
  if (frame == NodeSites::Frame::plane)
    note("took its positions as longitude and latitude, in that order");
  for (NodeId node = 0; node < graph_.nodes; ++node) {
    const std::optional<Position> place = graph_.positions[node];
    if (!place || is_on_earth(*place)) continue;
    refuse(fmt::format("node {} is at ({}, {}), which is no longitude and latitude in degrees",
                       in_quotes(ids_[node]), place->x, place->y));
  }
  for (std::size_t i = 0; i < graph_.edges.size(); ++i) {
    const std::optional<Position> from = graph_.positions[graph_.edges[i].from];
    const std::optional<Position> to = graph_.positions[graph_.edges[i].to];
    if (!from || !to) continue;
    graph_.timings[i].latency =
        round_to_time(kilometres_between(*from, *to) * nanoseconds_per_kilometre);
  }
}

std::int64_t GraphBuilder::count_untimed() {
  const auto count_lacking = [&](auto member, const std::string& what, std::string_view key) {
    const std::int64_t count = std::ranges::count_if(
        graph_.timings, [&](const EdgeTiming& timing) { return !(timing.*member); });
    if (count > 0) {
      note(fmt::format("{} of {} have no {}; they take the network's {}", count,
                       count_of(graph_.edges.size(), "link"), what, key));
    }
    return count;
  };
  if (bandwidth_) count_lacking(&EdgeTiming::bandwidth, in_quotes(bandwidth_->name()), "bandwidth");
  if (latency_) return count_lacking(&EdgeTiming::latency, in_quotes(latency_->name()), "latency");
  if (!by_distance_) return 0;
  const std::int64_t untimed =
      count_lacking(&EdgeTiming::latency, "distance, as an end has no coordinates", "latency");
  if (std::cmp_equal(untimed, graph_.edges.size()) && !link_attributes_.empty()) {
    note(R"("latency": {"attribute": ..., "unit": ...} could take latencies from )" +
         list_of(link_attributes_));
  }
  return untimed;
}

GraphFile GraphBuilder::finish(const InputFile& file) && {
  at(0, "");
  if (graph_.edges.empty()) refuse("it has no links between different nodes");
  graph_.nodes = ids_.size();
  expect(graph_.nodes, static_cast<double>(graph_.edges.size()));
  numbers_.finish(path());
  const std::optional<NodeSites::Frame> frame = sites_.best_frame();
  if (latency_) {
    const bool placed = frame == NodeSites::Frame::earth;
    latency_->finish(path(), link_attributes_,
                     placed ? R"(Its nodes have coordinates, for "latency": "distance")" : "");
  }
  if (bandwidth_) bandwidth_->finish(path(), link_attributes_);
  if (all_weighted_ && weights_.is_ambiguous()) {
    note("left out the weights, whose commas or points could mark decimals or thousands");
    add_weight({});
  }
  if (losses_) drop_weak_links();
  note_doubtful_values();
  simplify();
  for (std::size_t i = 0; losses_ && i < graph_.edges.size(); ++i) {
    graph_.losses.push_back(losses_->of(graph_.edges[i]));
  }
  if (frame) graph_.positions = sites_.positions(*frame, graph_.nodes);
  if (frame && by_distance_) time_by_distance(*frame);
  graph_.names = sites_.names(std::move(ids_).take());
  const std::int64_t untimed = count_untimed();
  understand({size_of(graph_)});
  file.note_reading(understood_, *notes_);
  return {std::move(graph_), untimed, std::move(advice_)};
}

}  // namespace consensim
