#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/topologies/files/builder/link_losses.hpp>

namespace consensim {
namespace {

std::uint64_t key_of_link(NodeId from, NodeId to) { return std::uint64_t{from} << 32U | to; }

}  // namespace

std::vector<Parameter> link_loss_parameters(const Parameter& attribute) {
  const Type named = types::object({attribute});
  return {
      parameter("loss", named,
                "Each link's own chance of loss. Each direction has the mean of its rows.")
          .optional(),
      parameter("delivery", named, "The same as 1 less the loss, such as a packet delivery ratio.")
          .optional(),
      parameter(
          "min_delivery", types::probability(),
          "With either of those, drop the links that deliver less. Those that deliver nothing are "
          "always dropped. Unless the graph is directed, both directions must pass.")
          .optional()};
}

std::optional<LinkLosses> LinkLosses::asked_for(const Settings& settings) {
  if (settings.has("loss") && settings.has("delivery")) {
    settings.refuse(R"(give either "loss" or "delivery")");
  }
  if (settings.has("loss") || settings.has("delivery")) return LinkLosses(settings);
  if (settings.has("min_delivery")) {
    settings["min_delivery"].refuse(
        R"(it needs "loss" or "delivery", as in "delivery": {"attribute": "pdr"})");
  }
  return std::nullopt;
}

LinkLosses::LinkLosses(const Settings& settings)
    : is_delivery_(settings.has("delivery")),
      least_(settings.has("min_delivery") ? settings["min_delivery"].real() : 0),
      attribute_(settings[is_delivery_ ? "delivery" : "loss"], Quantity::number) {}

void LinkLosses::add(Edge edge, bool both_ways, Attributes attributes, NumberReader& numbers,
                     std::int64_t line) {
  const std::optional<double> value = attribute_.read(attributes, numbers, line);
  if (value && !(*value >= 0 && *value <= 1)) {
    throw InputError(
        "", fmt::format("{} is {}, but must be a share from 0 to 1, not a percentage or a count",
                        in_quotes(attribute_.name()), *value));
  }
  const auto count = [&](NodeId from, NodeId to) {
    Mean& mean = links_[key_of_link(from, to)];
    if (value) mean = {mean.sum + *value, mean.count + 1};
  };
  count(edge.from, edge.to);
  if (both_ways) count(edge.to, edge.from);
}

std::optional<double> LinkLosses::Mean::value() const {
  return count > 0 ? std::optional(sum / count) : std::nullopt;
}

const LinkLosses::Mean* LinkLosses::find(NodeId from, NodeId to) const {
  auto found = links_.find(key_of_link(from, to));
  if (found == links_.end() && rows_serve_both_ways_) found = links_.find(key_of_link(to, from));
  return found == links_.end() ? nullptr : &found->second;
}

bool LinkLosses::delivers(const Mean* link) const {
  if (link == nullptr) return false;
  const std::optional<double> mean = link->value();
  if (!mean) return true;
  // 1 - 0.9 is not quite 0.1, nor is the mean of ten of them.
  constexpr double rounding = 1e-12;
  const double delivery = is_delivery_ ? *mean : 1 - *mean;
  return delivery > 0 && delivery >= least_ - rounding;
}

std::vector<bool> LinkLosses::select(const std::vector<Edge>& rows, bool directed, Notes& notes) {
  const auto is_returned = [&](Edge row) { return find(row.to, row.from) != nullptr; };
  rows_serve_both_ways_ = !directed && std::ranges::none_of(rows, is_returned);
  const auto passes = [&](Edge row) {
    return delivers(find(row.from, row.to)) && (directed || delivers(find(row.to, row.from)));
  };
  std::int64_t weak = 0;
  std::int64_t one_way = 0;
  std::int64_t unknown = 0;
  for (const auto& [key, mean] : links_) {
    const Edge link{static_cast<NodeId>(key >> 32U), static_cast<NodeId>(key)};
    if (!directed && link.from > link.to && links_.contains(key_of_link(link.to, link.from)))
      continue;
    if (!passes(link)) {
      ++(directed || is_returned(link) ? weak : one_way);
    } else if (const EdgeLoss loss = of(link); !loss.forth || (!directed && !loss.back)) {
      ++unknown;
    }
  }
  const auto note = [&](std::int64_t count, const char* verb, const std::string& rest) {
    if (count > 0) notes.push_back(fmt::format("{} {} {}", verb, count_of(count, "link"), rest));
  };
  note(weak, "dropped",
       least_ > 0 ? fmt::format("with a delivery below {}", least_) : "with no delivery");
  note(one_way, "dropped", "listed in only one direction, while others have both");
  note(unknown, "gave network.loss to", "with no " + in_quotes(attribute_.name()));
  std::vector<bool> kept(rows.size());
  std::transform(rows.begin(), rows.end(), kept.begin(), passes);
  return kept;
}

EdgeLoss LinkLosses::of(Edge edge) const {
  const auto loss = [&](const Mean* link) {
    const std::optional<double> mean = link != nullptr ? link->value() : std::nullopt;
    return mean && is_delivery_ ? std::optional(1 - *mean) : mean;
  };
  return {loss(find(edge.from, edge.to)), loss(find(edge.to, edge.from))};
}

}  // namespace consensim
