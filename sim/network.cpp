#include <algorithm>

#include <fmt/core.h>

#include <consensim/core/limits.hpp>
#include <consensim/sim/network.hpp>

namespace consensim {
namespace {

// With `retransmit`, every try is an event. These keep the tries of one message within reason.
constexpr double most_loss = 0.999;
constexpr std::int64_t most_tries = 1'000'000;

Type sync_type() {
  return types::variant(
      {{"barrier",
        "An exchange ends when every node has computed and every message has arrived.",
        {}},
       {"local",
        "A node goes on once it has heard from each neighbour; silent nodes send beacons.",
        {}},
       {"deadline",
        "Every exchange lasts one period; late messages are absorbed when they come.",
        {parameter("period", types::positive_duration(), "The length of an exchange.")}},
       {"async", "No node waits for another. Only for methods that allow it.", {}}});
}

Type loss_type() {
  const Type chance = types::probability();
  const Declaration bursts{
      "gilbert_elliott",
      "Bursts: each directed link is in a good or a bad state, and may change at each try.",
      {parameter("good_to_bad", chance, "The chance of turning bad after a try."),
       parameter("bad_to_good", types::real(1.0 / most_tries, 1),
                 "The chance of turning good; a burst lasts 1 / this tries on average."),
       parameter("loss_good", chance, "The chance of loss in the good state.").or_else(0),
       parameter("loss_bad", chance, "The chance of loss in the bad state.").or_else(1)}};
  return types::either({chance, types::variant({bursts})});
}

Type outage_type() {
  const Type node = types::integer(0, limits::nodes);
  return types::object(
      {parameter("link", types::list(node, 2, 2), "The two ends of a link, which fails both ways.")
           .optional(),
       parameter("node", node, "A node, all of whose links fail both ways.").optional(),
       parameter("from", types::duration(), "When it begins.").or_else(0),
       parameter("until", types::positive_duration(), "When it ends; never if left out.")
           .optional()});
}

Type work_type() {
  const Type speeds =
      types::either({distribution_type(Quantity::speed), types::list(types::speed())});
  return types::object(
      {parameter("row", types::fine_duration(), "For each row that a gradient reads.").or_else(0),
       parameter("solve", types::fine_duration(), "For each subproblem solved.").or_else(0),
       parameter("speed", speeds,
                 "Flops a second; unlimited if left out. A distribution is drawn once per node and "
                 "trial; a list gives one for each node.")
           .optional()});
}

WorkPrices read_work(const Settings& work, Notes& notes) {
  WorkPrices prices{.row = work["row"].fine_duration(), .solve = work["solve"].fine_duration()};
  if (!work.has("speed")) return prices;
  const Settings speed = work["speed"];
  if (speed.value().is_list()) {
    for (const Settings& item : speed.items()) prices.speed_by_node.push_back(item.speed());
  } else {
    prices.speed = read_distribution(speed, Quantity::speed, notes);
  }
  return prices;
}

LossModel read_loss(const Settings& loss) {
  if (loss.value().is_number()) return {.in_good = loss.real()};
  return {.in_good = loss["loss_good"].real(),
          .in_bad = loss["loss_bad"].real(),
          .good_to_bad = loss["good_to_bad"].real(),
          .bad_to_good = loss["bad_to_good"].real()};
}

Outage read_outage(const Settings& entry, std::optional<Time> retransmit) {
  if (entry.has("link") == entry.has("node")) entry.refuse("give either \"link\" or \"node\"");
  Outage outage{.from = entry["from"].duration()};
  if (entry.has("link")) {
    const std::vector<double> ends = entry["link"].reals();
    outage.node = static_cast<NodeId>(ends[0]);
    outage.other = static_cast<NodeId>(ends[1]);
  } else {
    outage.node = entry["node"].integer();
  }
  if (!entry.has("until")) return outage;
  outage.until = entry["until"].duration();
  if (outage.until <= outage.from) entry["until"].refuse("it must be later than \"from\"");
  if (retransmit && (outage.until - outage.from) / *retransmit > most_tries) {
    entry.refuse(
        fmt::format("each message would be tried over {} times during this outage; lengthen "
                    "\"retransmit\", or leave out \"until\" for one that never ends",
                    most_tries));
  }
  return outage;
}

void read_failures(const Settings& settings, Network& network) {
  network.loss = read_loss(settings["loss"]);
  if (settings.has("retransmit")) network.retransmit = settings["retransmit"].duration();
  for (const Settings& entry : settings["outages"].items()) {
    network.outages.push_back(read_outage(entry, network.retransmit));
  }
  if (network.retransmit && network.loss.mean() > most_loss) {
    settings["loss"].refuse(
        fmt::format("with \"retransmit\" the mean loss must be at most {}, or messages would be "
                    "tried almost for ever",
                    most_loss));
  }
  if (network.sync == Sync::local && network.lossy() && !network.retransmit) {
    settings["sync"].refuse(
        "\"local\" would deadlock at the first lost message; set \"retransmit\", or use "
        "\"barrier\" or \"deadline\"");
  }
}

void read_compute(const Settings& settings, Network& network, Notes& notes,
                  std::span<const DelayLaw> custom) {
  const Settings compute = settings["compute"];
  if (compute.value().is_list()) {
    for (const Settings& item : compute.items()) network.compute_by_node.push_back(item.duration());
  } else {
    network.compute = read_distribution(compute, Quantity::duration, notes, custom);
  }
  if (settings.has("work")) network.work = read_work(settings["work"], notes);
  if (settings.has("stragglers")) {
    network.straggler_fraction = settings["stragglers"]["fraction"].real();
    network.straggler_slowdown = settings["stragglers"]["slowdown"].real();
  }
  const std::vector<Time>& listed = network.compute_by_node;
  const bool all_instant = listed.empty() && network.compute.constant() == 0.0;
  if (all_instant && !network.work.any() && network.straggler_fraction > 0) {
    notes.emplace_back(
        "network.stragglers slows nothing while network.compute is 0 and network.work sets no "
        "price");
  }
  if (network.sync == Sync::async && (all_instant || std::ranges::count(listed, 0) > 0)) {
    notes.emplace_back(
        "network.compute is 0, so under async a node whose update took no time for its work either "
        "pauses for the median trip "
        "over its slowest link; set network.compute to choose the pace");
  }
}

Sync read_sync(const std::string& name) {
  if (name == "barrier") return Sync::barrier;
  if (name == "local") return Sync::local;
  return name == "deadline" ? Sync::deadline : Sync::async;
}

Medium read_medium(const std::string& name) {
  if (name == "links") return Medium::links;
  return name == "uplink" ? Medium::uplink : Medium::radio;
}

}  // namespace

Type network_type(std::span<const DelayLaw> custom) {
  const Type durations = distribution_type(Quantity::duration, custom);
  const Type stragglers =
      types::object({parameter("fraction", types::probability(),
                               "Their share of the nodes, rounded to the nearest node."),
                     parameter("slowdown", types::real(1),
                               "How many times longer their compute and work take.")});
  return types::object(
      {parameter("latency", durations,
                 "Fixed for each link; a distribution is drawn once per link and trial, the same "
                 "both ways.")
           .or_else(0),
       parameter("bandwidth", distribution_type(Quantity::rate),
                 "Fixed for each link, like latency; unlimited if left out.")
           .optional(),
       parameter("delay", durations, "Added to each message, drawn afresh each time.").or_else(0),
       parameter("header_bits", types::integer(0, 1e9),
                 "Added to each message. A beacon is a header alone, and at least 1 bit.")
           .or_else(0),
       parameter("medium", types::choice({"links", "uplink", "radio"}),
                 "A transmitter for each directed link; one for each node, used in neighbour "
                 "order; or one transmission that reaches every neighbour.")
           .or_else("links"),
       parameter("compute", types::either({durations, types::list(types::duration())}),
                 "The time of one update. A distribution is drawn afresh each time; a list gives "
                 "one for each node.")
           .or_else(0),
       parameter("work", work_type(),
                 "Prices of what a method computes. They add up, and add to compute.")
           .optional(),
       parameter("stragglers", stragglers,
                 "Nodes, chosen at random in each trial, that compute more slowly.")
           .optional(),
       parameter("sync", sync_type(), "When a node of a round method goes on.").or_else("barrier"),
       parameter("loss", loss_type(), "The chance that a try is lost.").or_else(0),
       parameter("retransmit", types::positive_duration(),
                 "A lost message is tried again this long after it left, until it gets through.")
           .optional(),
       parameter("outages", types::list(outage_type(), 0),
                 "Tries that start during an outage are lost.")
           .or_else(Value::List{})});
}

Network read_network(const Settings& settings, Notes& notes, std::span<const DelayLaw> custom) {
  Network network;
  network.latency = read_distribution(settings["latency"], Quantity::duration, notes, custom);
  network.delay = read_distribution(settings["delay"], Quantity::duration, notes, custom);
  if (settings.has("bandwidth")) {
    network.bandwidth = read_distribution(settings["bandwidth"], Quantity::rate, notes);
  }
  network.header_bits = settings["header_bits"].integer();
  network.medium = read_medium(settings["medium"].text());
  network.sync = read_sync(settings["sync"].type());
  if (network.sync == Sync::deadline) network.period = settings["sync"]["period"].duration();
  read_compute(settings, network, notes, custom);
  read_failures(settings, network);
  return network;
}

void check_fit(const Network& network, const Topology& topology) {
  const NodeId nodes = topology.nodes();
  const auto check_length = [&](const char* place, std::size_t length, const char* items) {
    if (length == 0 || length == nodes) return;
    throw InputError(
        place, fmt::format("the list has {} {} but the graph has {} nodes", length, items, nodes));
  };
  check_length("network.compute", network.compute_by_node.size(), "times");
  check_length("network.work.speed", network.work.speed_by_node.size(), "speeds");
  for (std::size_t i = 0; i < network.outages.size(); ++i) {
    const Outage& outage = network.outages[i];
    const std::string place = fmt::format("network.outages[{}]", i);
    const NodeId highest = std::max(outage.node, outage.other.value_or(0));
    if (highest >= nodes) {
      throw InputError(place, fmt::format("there is no node {}; nodes are numbered from 0 to {}",
                                          highest, nodes - 1));
    }
    if (outage.other && !topology.find_link(outage.node, *outage.other)) {
      throw InputError(
          place, fmt::format("nodes {} and {} are not neighbours", outage.node, *outage.other));
    }
  }
}

}  // namespace consensim
