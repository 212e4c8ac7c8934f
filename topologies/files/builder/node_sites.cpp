#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/builder/node_ids.hpp>
#include <consensim/topologies/files/builder/node_sites.hpp>

namespace consensim {
namespace {

constexpr std::string_view label_names = "label name";

// NetworkX's `pos` comes as two values under one name.
std::optional<std::string_view> second_value(Attributes attributes, std::string_view name) {
  int count = 0;
  for (const Attribute& attribute : attributes) {
    if (same_name(attribute.name, name) && ++count == 2) return attribute.value;
  }
  return std::nullopt;
}

}  // namespace

bool NodeSites::uses(std::string_view attribute) {
  return is_among(attribute, label_names) || is_among(attribute, longitude_names) ||
         is_among(attribute, latitude_names) || is_among(attribute, "x y pos");
}

void NodeSites::add(NodeId node, Attributes attributes) {
  const auto find = [&](std::string_view names) { return find_attribute(attributes, names); };
  sites_.resize(node + 1);
  sites_.back().label = find(label_names).value_or("");
  auto& [on_earth, on_plane, in_drawing] = sites_.back().positions;
  on_earth = position(find(longitude_names), find(latitude_names));
  on_plane = position(find("pos"), second_value(attributes, "pos"));
  if (!on_plane) on_plane = position(find("x"), find("y"));
  in_drawing = position(find("graphics.x"), find("graphics.y"));
}

std::optional<Position> NodeSites::position(std::optional<std::string_view> x,
                                            std::optional<std::string_view> y) const {
  if (!x || !y) return std::nullopt;
  // Coordinates have no thousands, so a comma in one is decimal.
  const auto coordinate = [&](std::string_view text) {
    if (for_distances_ && is_text(text) && text != "None") {
      throw InputError(
          "", fmt::format("the coordinate {} is not a number of degrees", in_quotes(text)));
    }
    return NumberReader().read(text, 0);
  };
  const std::optional<double> first = coordinate(*x);
  const std::optional<double> second = coordinate(*y);
  return first && second ? std::optional(Position{*first, *second}) : std::nullopt;
}

std::optional<NodeSites::Frame> NodeSites::best_frame() const {
  for (const Frame frame : {Frame::earth, Frame::plane, Frame::drawing}) {
    const auto is_placed = [&](const Site& site) { return site.in(frame).has_value(); };
    if (std::ranges::any_of(sites_, is_placed)) return frame;
  }
  return std::nullopt;
}

std::vector<std::optional<Position>> NodeSites::positions(Frame frame, NodeId nodes) const {
  std::vector<std::optional<Position>> all(nodes);
  std::ranges::transform(sites_, all.begin(), [&](const Site& site) { return site.in(frame); });
  return all;
}

std::vector<std::string> NodeSites::names(std::vector<std::string> ids) const {
  NodeIds labels;
  std::vector<int> counts(sites_.size());
  for (const Site& site : sites_) ++counts[labels.add(site.label)];
  for (std::size_t node = 0; node < sites_.size(); ++node) {
    const std::string& label = sites_[node].label;
    if (label.empty()) continue;
    ids[node] = counts[*labels.find(label)] == 1 ? label : fmt::format("{} ({})", label, ids[node]);
  }
  return ids;
}

}  // namespace consensim
