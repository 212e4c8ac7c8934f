// The keys of `network`, apart from its failures.
#include <algorithm>

#include <fmt/format.h>

#include <consensim/sim/keys/failure_keys.hpp>

namespace consensim {
namespace {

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

Parameter capacity_parameter(const char* name, const char* verb) {
  return parameter(
             name, types::either({distribution_type(Quantity::rate), types::list(types::rate())}),
             fmt::format(
                 "How fast a node can {} in all, on the medium \"shared\"; unlimited if left out. "
                 "A distribution is drawn once per node and trial; a list gives one for each node.",
                 verb))
      .optional();
}

NodeRates read_rates(const Settings& holder, const char* key, Quantity quantity, Notes& notes) {
  if (!holder.has(key)) return {};
  if (!holder[key].value().is_list()) return {read_distribution(holder[key], quantity, notes)};
  NodeRates rates;
  for (const Settings& item : holder[key].items()) {
    rates.listed.push_back(quantity == Quantity::speed ? item.speed() : item.rate());
  }
  return rates;
}

WorkPrices read_work(const Settings& work, Notes& notes) {
  return {.row = work["row"].fine_duration(),
          .solve = work["solve"].fine_duration(),
          .speed = read_rates(work, "speed", Quantity::speed, notes)};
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

// In the order of their enumeration.
std::vector<std::string> medium_names() { return {"links", "uplink", "radio", "shared"}; }

void read_medium(const Settings& settings, Network& network, Notes& notes) {
  const std::vector<std::string> names = medium_names();
  network.medium =
      static_cast<Medium>(std::ranges::find(names, settings["medium"].text()) - names.begin());
  for (const char* key : {"upload", "download"}) {
    if (!settings.has(key) || network.medium == Medium::shared) continue;
    settings[key].refuse(R"(it needs "medium": "shared")");
  }
  network.upload = read_rates(settings, "upload", Quantity::rate, notes);
  network.download = read_rates(settings, "download", Quantity::rate, notes);
}

}  // namespace

Type network_type(std::span<const DelayLaw> custom) {
  const Type durations = distribution_type(Quantity::duration, custom);
  const Type stragglers =
      types::object({parameter("fraction", types::probability(),
                               "Their share of the nodes, rounded to the nearest node."),
                     parameter("slowdown", types::real(1),
                               "How many times longer their compute and work take.")});
  Type network = types::object(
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
       parameter("real_bits", types::integer(1, 1024),
                 "The size of a real number in a message. Nothing is rounded to it.")
           .or_else(64),
       parameter("medium", types::choice(medium_names()),
                 "A transmitter for each directed link; one for each node, used in neighbour "
                 "order; one transmission that reaches every neighbour; or uploads and downloads "
                 "that transmissions share fairly.")
           .or_else("links"),
       capacity_parameter("upload", "send"), capacity_parameter("download", "receive"),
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
       parameter("sync", sync_type(), "When a node of a round method goes on.")
           .or_else("barrier")});
  for (Parameter& key : failure_parameters(custom)) network.fields.push_back(std::move(key));
  return network;
}

Network read_network(const Settings& settings, Notes& notes, std::span<const DelayLaw> custom) {
  Network network;
  network.latency = read_distribution(settings["latency"], Quantity::duration, notes, custom);
  network.delay = read_distribution(settings["delay"], Quantity::duration, notes, custom);
  if (settings.has("bandwidth")) {
    network.bandwidth = read_distribution(settings["bandwidth"], Quantity::rate, notes);
  }
  network.header_bits = settings["header_bits"].integer();
  network.real_bits = settings["real_bits"].integer();
  read_medium(settings, network, notes);
  network.sync = read_sync(settings["sync"].type());
  if (network.sync == Sync::deadline) network.period = settings["sync"]["period"].duration();
  read_compute(settings, network, notes, custom);
  read_failures(settings, network, notes, custom);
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
  check_length("network.work.speed", network.work.speed.listed.size(), "speeds");
  check_length("network.upload", network.upload.listed.size(), "rates");
  check_length("network.download", network.download.listed.size(), "rates");
  check_failures_fit(network, topology);
}

}  // namespace consensim
