#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/sim/keys/network_keys.hpp>

namespace consensim {
namespace {

// With `retransmit`, every try is an event. These keep the tries of one message within reason.
constexpr double most_loss = 0.999;
constexpr std::int64_t most_tries = 1'000'000;

constexpr const char* deadlock =
    R"("local" would deadlock at the first lost message; set "retransmit", or use "barrier" or "deadline")";

bool deadlocks(const Network& network) {
  return network.sync == Sync::local && network.loses_for_good();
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

Parameter from_parameter() {
  return parameter("from", types::duration(), "When it begins.").or_else(0);
}

Parameter until_parameter() {
  return parameter("until", types::positive_duration(), "When it ends; never if left out.")
      .optional();
}

Type outage_type() {
  const Type node = types::integer(0, limits::nodes);
  return types::object(
      {parameter("link", types::list(node, 2, 2), "The two ends of a link, which fails both ways.")
           .optional(),
       parameter("node", node, "A node, all of whose links fail both ways.").optional(),
       from_parameter(), until_parameter()});
}

Type crashes_type(std::span<const DelayLaw> custom) {
  const Parameter state = parameter("state", types::choice({"kept", "lost"}),
                                    "Whether a node returns as it was, or starts again.")
                              .or_else("kept");
  const Type law = distribution_type(Quantity::duration, custom);
  const Type one = types::object(
      {parameter("node", types::integer(0, limits::nodes), "The node that goes down."),
       from_parameter(), until_parameter(), state});
  const Type churn = types::object(
      {parameter("up", law, "How long a node stays up, drawn afresh each time. All start up."),
       parameter("down", law, "How long it then stays down."), state});
  return types::either({types::list(one, 0), churn});
}

LossModel read_loss(const Settings& loss) {
  if (loss.value().is_number()) return {.in_good = loss.real()};
  return {.in_good = loss["loss_good"].real(),
          .in_bad = loss["loss_bad"].real(),
          .good_to_bad = loss["good_to_bad"].real(),
          .bad_to_good = loss["bad_to_good"].real()};
}

Time read_until(const Settings& entry) {
  if (!entry.has("until")) return never;
  const Time until = entry["until"].duration();
  if (until <= entry["from"].duration()) entry["until"].refuse("it must be later than \"from\"");
  return until;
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
  outage.until = read_until(entry);
  if (retransmit && outage.until != never &&
      (outage.until - outage.from) / *retransmit > most_tries) {
    entry.refuse(
        fmt::format("each message would be tried over {} times during this outage; lengthen "
                    "\"retransmit\", or leave out \"until\" for one that never ends",
                    most_tries));
  }
  return outage;
}

CrashModel read_crashes(const Settings& crashes, Notes& notes, std::span<const DelayLaw> custom) {
  CrashModel model;
  if (crashes.value().is_list()) {
    for (const Settings& entry : crashes.items()) {
      model.listed.push_back(
          {static_cast<NodeId>(entry["node"].integer()),
           {entry["from"].duration(), read_until(entry), entry["state"].text() == "lost"}});
    }
    return model;
  }
  const auto read_law = [&](const char* key) {
    Distribution law = read_distribution(crashes[key], Quantity::duration, notes, custom);
    if (law.constant() == 0.0) crashes[key].refuse("it must be above 0");
    return law;
  };
  model.churn = {read_law("up"), read_law("down"), crashes["state"].text() == "lost"};
  return model;
}

void note_harm_of_crashes(const Network& network, Notes& notes) {
  const CrashModel& model = network.crashes;
  const bool forgets = model.churn ? model.churn->loses_state
                                   : std::ranges::any_of(model.listed, [](const Crash& crash) {
                                       return crash.downtime.loses_state;
                                     });
  if (!model.any() || (network.sync == Sync::local && !forgets)) return;
  notes.push_back(fmt::format(
      "network.crashes: most exact methods, but not relaxed_admm, miss the optimum once {}",
      forgets ? "a node has lost its state" : "a round has gone on without a node"));
}

}  // namespace

std::vector<Parameter> failure_parameters(std::span<const DelayLaw> custom) {
  return {
      parameter(
          "loss", loss_type(),
          "The chance that a try is lost, or under TCP a packet, and under csma and tdma a frame.")
          .or_else(0),
      parameter("retransmit", types::positive_duration(),
                "A lost message is tried again this long after it left, until it gets through.")
          .optional(),
      parameter("outages", types::list(outage_type(), 0),
                "Tries that start during an outage are lost.")
          .or_else(Value::List{}),
      parameter("crashes", crashes_type(custom),
                "When nodes are down: a list, or laws for every node. One that is down does "
                "nothing, and what reaches it is lost.")
          .optional()};
}

void read_failures(const Settings& settings, Network& network, Notes& notes,
                   std::span<const DelayLaw> custom) {
  network.loss = read_loss(settings["loss"]);
  if (settings.has("retransmit")) network.retransmit = settings["retransmit"].duration();
  for (const Settings& entry : settings["outages"].items()) {
    network.outages.push_back(read_outage(entry, network.retransmit));
  }
  if (settings.has("crashes")) network.crashes = read_crashes(settings["crashes"], notes, custom);
  note_harm_of_crashes(network, notes);
  if (network.retransmit && network.loss.mean() > most_loss) {
    settings["loss"].refuse(
        fmt::format("with \"retransmit\" the mean loss must be at most {}, or messages would be "
                    "tried almost for ever",
                    most_loss));
  }
  if (deadlocks(network)) settings["sync"].refuse(deadlock);
}

void add_link_losses(Network& network, double worst) {
  network.loss.worst_link = worst;
  if (deadlocks(network)) {
    throw InputError("network.sync",
                     fmt::format("links of this graph lose messages, and {}", deadlock));
  }
  if (network.retransmit && worst > most_loss) {
    throw InputError("topology",
                     fmt::format("a link has a loss of {}; with network.retransmit each must be at "
                                 "most {}, or messages would be tried almost for ever; leave that "
                                 "link out, as a file's \"min_delivery\" does",
                                 worst, most_loss));
  }
}

void check_failures_fit(const Network& network, const Topology& topology) {
  const auto check_node = [&](const std::string& place, NodeId node) {
    if (node < topology.nodes()) return;
    throw InputError(place, fmt::format("there is no node {}; nodes are numbered from 0 to {}",
                                        node, topology.nodes() - 1));
  };
  for (std::size_t i = 0; i < network.crashes.listed.size(); ++i) {
    check_node(fmt::format("network.crashes[{}]", i), network.crashes.listed[i].node);
  }
  for (std::size_t i = 0; i < network.outages.size(); ++i) {
    const Outage& outage = network.outages[i];
    const std::string place = fmt::format("network.outages[{}]", i);
    check_node(place, std::max(outage.node, outage.other.value_or(0)));
    if (outage.other && !topology.find_link(outage.node, *outage.other)) {
      throw InputError(
          place, fmt::format("nodes {} and {} are not neighbours", outage.node, *outage.other));
    }
  }
}

}  // namespace consensim
