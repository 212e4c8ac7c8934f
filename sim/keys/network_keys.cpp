#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/sim/keys/network_keys.hpp>
#include <consensim/sim/method/engine_keys.hpp>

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
        "pauses for the median trip over its slowest link; set network.compute to choose the pace");
  }
}

Sync read_sync(const std::string& name) {
  if (name == "barrier") return Sync::barrier;
  if (name == "local") return Sync::local;
  return name == "deadline" ? Sync::deadline : Sync::async;
}

// The key `medium`, and then the media's own keys, each once.
std::vector<Parameter> medium_parameters(const std::vector<MediumType>& media) {
  Declaration all;
  std::vector<std::string> names;
  std::string help = "What carries the messages.";
  for (const auto& [medium, read] : media) {
    names.push_back(medium.name);
    help += fmt::format(" \"{}\": {}.", medium.name, medium.help);
    for (const Parameter& key : medium.parameters) {
      if (!declares(all, key.name)) all.parameters.push_back(key);
    }
  }
  all.parameters.insert(all.parameters.begin(),
                        parameter("medium", types::choice(names), help).or_else(names.front()));
  return all.parameters;
}

MediumModel read_medium(const Settings& settings, const std::vector<MediumType>& media,
                        Notes& notes) {
  const MediumType& chosen =
      *std::ranges::find(media, settings["medium"].text(),
                         [](const MediumType& type) { return type.declaration.name; });
  for (const Parameter& key : medium_parameters(media)) {
    if (!settings.has(key.name) || declares(chosen.declaration, key.name)) continue;
    if (!key.fallback.is_null() && settings[key.name].value() == resolve(key.fallback, key.type))
      continue;
    std::vector<std::string> owners;
    for (const auto& [medium, read] : media) {
      if (declares(medium, key.name)) owners.push_back('"' + medium.name + '"');
    }
    if (!owners.empty()) settings[key.name].refuse("it needs \"medium\": " + list_of(owners, "or"));
  }
  return chosen.read(settings, notes);
}

}  // namespace

Type network_type(std::span<const DelayLaw> custom, const std::vector<MediumType>& media) {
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
       parameter("model_size", types::integer(1, 1e12),
                 "How many parameters a vector stands for. The iterates are the problem's own, and "
                 "the traffic is that of a model this large.")
           .optional()});
  const auto add = [&](const std::vector<Parameter>& keys) {
    network.fields.insert(network.fields.end(), keys.begin(), keys.end());
  };
  add(medium_parameters(media));
  add({parameter("compute", types::either({durations, types::list(types::duration())}),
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
  add(failure_parameters(custom));
  add({energy_parameter()});
  return network;
}

Network read_network(const Settings& settings, Notes& notes, std::span<const DelayLaw> custom,
                     const std::vector<MediumType>& media) {
  Network network;
  network.latency = read_distribution(settings["latency"], Quantity::duration, notes, custom);
  network.delay = read_distribution(settings["delay"], Quantity::duration, notes, custom);
  if (settings.has("bandwidth")) {
    network.bandwidth = read_distribution(settings["bandwidth"], Quantity::rate, notes);
  }
  network.header_bits = settings["header_bits"].integer();
  network.real_bits = settings["real_bits"].integer();
  if (settings.has("model_size")) network.model_size = settings["model_size"].integer();
  network.medium = read_medium(settings, media, notes);
  network.sync = read_sync(settings["sync"].type());
  if (network.sync == Sync::deadline) network.period = settings["sync"]["period"].duration();
  read_compute(settings, network, notes, custom);
  read_failures(settings, network, notes, custom);
  network.energy = read_energy(settings, network.medium, notes);
  return network;
}

void check_fit(const Network& network, const Topology& topology) {
  check_one_each("network.compute", network.compute_by_node.size(), "times", topology);
  check_one_each("network.work.speed", network.work.speed.listed.size(), "speeds", topology);
  const auto vector_bits = static_cast<double>(network.model_size.value_or(0) * network.real_bits);
  if (vector_bits * topology.links() > 1e17) {
    throw InputError("network.model_size",
                     "one round on this graph would send over 1e17 bits, too many to count");
  }
  if (network.medium.check_fit) network.medium.check_fit(topology);
  check_failures_fit(network, topology);
}

}  // namespace consensim
