#include <array>
#include <cmath>

#include <fmt/format.h>

#include <consensim/core/settings/resolve.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/sim/media/radios/outgoing.hpp>

namespace consensim {
namespace {

constexpr const char* low_rate_name = "802.15.4";
constexpr double low_rate = 250e3;
constexpr auto ofdm_rates = std::to_array({6e6, 9e6, 12e6, 18e6, 24e6, 36e6, 48e6, 54e6});
constexpr std::int64_t service_and_tail_bits = 22;
// With this, and a rate of 1 bps or more, no sum of a radio's times leaves the clock in one step.
constexpr Time longest_constant = 3'600'000'000'000;

Parameter time_key(const char* name, const char* usual, const char* help) {
  return parameter(name, types::duration(), help).or_else(usual);
}

Time read_constant(const Settings& keys, const char* name) {
  const Time time = keys[name].duration();
  if (time > longest_constant) keys[name].refuse("it may be at most an hour");
  return time;
}

Parameter count_key(const char* name, int usual, int least, int most, const char* help) {
  return parameter(name, types::integer(least, most), help).or_else(usual);
}

struct Usual {
  bool broadcast;
  int frame_bytes;
  int overhead_bytes;
  int ack_bytes;
  const char* turnaround;
  int tries;
  std::array<const char*, 3> watts;
};

std::vector<Parameter> frame_keys(const Usual& usual) {
  return {
      parameter("hears", types::choice({"neighbours", "all"}),
                "Whom a node hears, and so disturbs. With \"all\", the nodes are in one room.")
          .or_else("neighbours"),
      parameter("broadcast", types::flag(),
                "Whether a broadcast is one frame that nobody acknowledges, or else one for each "
                "neighbour.")
          .or_else(usual.broadcast),
      count_key("frame_bytes", usual.frame_bytes, 1, 1'000'000,
                "The most of a message that a frame carries."),
      count_key("overhead_bytes", usual.overhead_bytes, 1, 1000, "What each frame adds to that."),
      count_key("ack_bytes", usual.ack_bytes, 1, 1000, "The size of an acknowledgement."),
      time_key("turnaround", usual.turnaround, "From the end of a frame to its acknowledgement."),
      count_key("tries", usual.tries, 1, 1000,
                "How often in all a frame is sent until it is acknowledged."),
      parameter("transmit", types::power(), "What the radio draws while it sends.")
          .or_else(usual.watts[0]),
      parameter("listen", types::power(), "While it listens or receives.").or_else(usual.watts[1]),
      parameter("sleep", types::power(), "While it sleeps, which it does only under tdma.")
          .or_else(usual.watts[2])};
}

std::vector<Parameter> slot_keys() {
  return {time_key("slot", "10ms", "Under tdma: the length of a slot."),
          time_key("guard", "2.2ms",
                   "Under tdma: how long a node listens for a frame that does not come.")};
}

std::vector<Parameter> csma_ca_keys() {
  const Parameter wait =
      parameter("ack_wait", types::duration(),
                "Under csma: how long an acknowledgement is awaited. If left out, one backoff unit "
                "longer than it takes, which makes 864 us.")
          .optional();
  return {
      time_key("backoff_unit", "320us", "Under csma: a node waits 0 to 2^e - 1 of these."),
      count_key("min_exponent", 3, 1, 16, "Under csma: the first e."),
      count_key("max_exponent", 5, 1, 16, "Under csma: each busy channel adds 1 to e, up to this."),
      time_key("sense", "128us",
               "Under csma: how long it then listens, before it turns round to send."),
      count_key("busy_limit", 5, 1, 1000, "Under csma: it gives up at this many busy channels."),
      wait,
      time_key("long_gap", "640us", "Under csma: its pause after a frame."),
      time_key("short_gap", "192us",
               "Under csma: the same after one of up to 18 bytes, not counting the 6 of the "
               "physical layer.")};
}

std::vector<Parameter> dcf_keys() {
  return {
      time_key("difs", "34us",
               "Under csma: how long the channel must be idle before the backoff counts down."),
      time_key("backoff_unit", "9us", "Under csma: a node waits for 0 to w idle ones of these."),
      count_key("min_window", 15, 1, 65535, "Under csma: the first w."),
      count_key("max_window", 1023, 1, 65535,
                "Under csma: each failed try doubles w, up to this.")};
}

std::vector<Parameter> joined_keys(std::initializer_list<std::vector<Parameter>> lists) {
  std::vector<Parameter> all;
  for (const auto& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

// A lower and an upper bound.
std::pair<int, int> read_bounds(const Settings& keys, const char* least, const char* most) {
  if (keys[most].integer() < keys[least].integer()) {
    keys[most].refuse(
        fmt::format("it must be at least {}, which is {}", least, keys[least].integer()));
  }
  return {static_cast<int>(keys[least].integer()), static_cast<int>(keys[most].integer())};
}

void read_low_rate(const Settings& keys, Radio& radio) {
  radio.ack_time = radio.air_time(radio.ack_bits, radio.rate);
  const auto [least, most] = read_bounds(keys, "min_exponent", "max_exponent");
  const Time unit = read_constant(keys, "backoff_unit");
  const Time answer = radio.turnaround + radio.ack_time;
  const Time wait = keys.has("ack_wait") ? read_constant(keys, "ack_wait") : answer + unit;
  if (wait <= answer) {
    keys["ack_wait"].refuse("it must be longer than an acknowledgement takes, which is " +
                            format_duration(static_cast<double>(answer)));
  }
  radio.access = CsmaCaRules{unit,
                             least,
                             most,
                             read_constant(keys, "sense"),
                             static_cast<int>(keys["busy_limit"].integer()),
                             wait,
                             read_constant(keys, "long_gap"),
                             read_constant(keys, "short_gap")};
}

void read_ofdm(const Settings& keys, Radio& radio, Notes& notes) {
  if (std::ranges::count(ofdm_rates, radio.rate) == 0) {
    notes.emplace_back(
        "network.bandwidth: a real 802.11a radio has only 6, 9, 12, 18, 24, 36, 48 and 54 Mbps");
  }
  radio.preamble = read_constant(keys, "preamble");
  radio.symbol = read_constant(keys, "symbol");
  radio.overhead_bits += service_and_tail_bits;
  radio.ack_bits += service_and_tail_bits;
  // An acknowledgement has the highest rate that every station knows, up to the frame's own.
  const double lowest = std::min(radio.rate, ofdm_rates.front());
  double answer = lowest;
  for (const double known : {12e6, 24e6}) answer = radio.rate >= known ? known : answer;
  radio.ack_time = radio.air_time(radio.ack_bits, answer);
  const auto [least, most] = read_bounds(keys, "min_window", "max_window");
  const Time difs = read_constant(keys, "difs");
  const Time unit = read_constant(keys, "backoff_unit");
  radio.access = DcfRules{difs,
                          unit,
                          least,
                          most,
                          radio.turnaround + radio.air_time(radio.ack_bits, lowest) + difs,
                          radio.turnaround + unit + radio.preamble};
}

double read_one_rate(const Settings& network, double usual) {
  if (!network.has("bandwidth")) return usual;
  Notes repeated;
  const std::optional<double> rate =
      read_distribution(network["bandwidth"], Quantity::rate, repeated).constant();
  if (!rate || *rate < 1) {
    network["bandwidth"].refuse("with network.radio it must be one rate for all, of 1 bps or more");
  }
  return *rate;
}

void note_unused(const Settings& keys, const std::vector<Parameter>& unused,
                 const std::string& medium, Notes& notes) {
  for (const Parameter& key : unused) {
    if (!keys.has(key.name) || keys[key.name].value() == key.fallback) continue;
    notes.push_back(fmt::format("{} changes nothing under {}", keys[key.name].place(), medium));
  }
}

}  // namespace

Time Radio::air_time(std::int64_t bits, double bits_a_second) const {
  const Time exact = std::max<Time>(time_to_send(static_cast<double>(bits), bits_a_second), 1);
  return preamble + (symbol > 0 ? (exact + symbol - 1) / symbol * symbol : exact);
}

Parameter radio_parameter() {
  const Declaration motes{
      low_rate_name, "The radio of sensor motes, at 250 kbps. Its watts are a CC2420's at 3 V.",
      joined_keys({frame_keys({true, 116, 17, 11, "192us", 4, {"52.2mW", "56.4mW", "60uW"}}),
                   csma_ca_keys(), slot_keys()})};
  const Declaration wifi{
      "802.11a", "Wi-Fi without an access point, at 6 Mbps. Its watts are ns-3's defaults.",
      joined_keys({frame_keys({false, 1500, 36, 14, "16us", 7, {"1.14W", "819mW", "99mW"}}),
                   {time_key("preamble", "20us", "Before each frame."),
                    time_key("symbol", "4us", "A frame lasts a whole number of these.")},
                   dcf_keys(),
                   slot_keys()})};
  return parameter("radio", types::variant({motes, wifi}),
                   "The nodes' radio, which the media \"csma\" and \"tdma\" need. "
                   "network.bandwidth changes its rate.")
      .optional();
}

Radio read_radio(const Settings& network, bool slots, Notes& notes) {
  if (!network.has("radio")) {
    throw InputError(network["medium"].place(),
                     fmt::format(R"("{}" needs network.radio: "802.15.4" or "802.11a")",
                                 network["medium"].text()));
  }
  const Settings keys = network["radio"];
  const bool is_low_rate = keys.type() == low_rate_name;
  for (const char* name : {"backoff_unit", "difs", "slot"}) {
    if (keys.has(name) && keys[name].duration() == 0) keys[name].refuse("it must be above 0");
  }
  Radio radio{.rate = read_one_rate(network, is_low_rate ? low_rate : ofdm_rates.front()),
              .frame_bytes = keys["frame_bytes"].integer(),
              .overhead_bits = 8 * keys["overhead_bytes"].integer(),
              .ack_bits = 8 * keys["ack_bytes"].integer(),
              .turnaround = read_constant(keys, "turnaround"),
              .tries = static_cast<int>(keys["tries"].integer()),
              .broadcast = keys["broadcast"].flag(),
              .hears_all = keys["hears"].text() == "all",
              .watts = {keys["transmit"].power(), keys["listen"].power(), keys["sleep"].power()},
              .slot = read_constant(keys, "slot"),
              .guard = std::min(read_constant(keys, "guard"), read_constant(keys, "slot"))};
  if (is_low_rate) {
    read_low_rate(keys, radio);
  } else {
    read_ofdm(keys, radio, notes);
  }
  const std::vector<Parameter> access = is_low_rate ? csma_ca_keys() : dcf_keys();
  note_unused(keys, slots ? access : slot_keys(), network["medium"].text(), notes);
  return radio;
}

MediumModel radio_model(const Radio& radio) {
  return {.bit_count = BitCount::by_medium,
          .bytes_per_link = Outgoing::bytes_per_link,
          .bytes_per_node = 300,
          .check_fit =
              [](const Topology& topology) {
                if (!topology.has_own_bandwidths()) return;
                throw InputError("topology",
                                 "its links have bandwidths of their own, but with network.radio "
                                 "all have one rate; leave them out, and set network.bandwidth");
              },
          .watts = radio.watts};
}

}  // namespace consensim
