#include <consensim/core/settings/units.hpp>
#include <consensim/sim/media/tcp/tcp.hpp>

namespace consensim {
namespace {

TcpRules read_tcp_rules(const Settings& transport) {
  const Settings window = transport["window"];
  double bytes = 0;
  try {
    bytes = parse_bytes(window.text());
  } catch (const InputError& error) {
    window.refuse(error.what());
  }
  if (bytes < segment_bytes || bytes > 0x1p30) {
    window.refuse("it must be from one packet, 1448B, to TCP's limit of 1GiB");
  }
  return {.queue = transport["queue"].duration(),
          .window = static_cast<std::int64_t>(bytes / segment_bytes),
          .restart_after_idle = transport["restart_after_idle"].flag()};
}

}  // namespace

Parameter transport_parameter() {
  const Declaration tcp{
      "tcp",
      "Each edge is a connection of Linux's TCP, with CUBIC. Loss strikes packets, not messages.",
      {parameter("queue", types::duration(),
                 "A packet that would wait longer than this at a link is dropped.")
           .or_else("100ms"),
       parameter(
           "window", types::text(),
           "The most that a connection has unacknowledged, in B, kB, MB, GB, KiB, MiB or GiB.")
           .or_else("4MB"),
       parameter("restart_after_idle", types::flag(),
                 "Whether the congestion window shrinks while it is not used.")
           .or_else(true)}};
  const Declaration ideal{"ideal", "A message takes its bits over its rate, and the latency.", {}};
  return parameter("transport", types::variant({ideal, tcp}),
                   R"(How messages travel on the media "links" and "shared".)")
      .or_else("ideal");
}

MediumModel with_transport(MediumModel ideal, const Settings& network, const Ports& ports) {
  if (network["transport"].type() == "ideal") {
    ideal.caution = [=](const Setup& setup, const Network& own, std::int64_t bits) -> std::string {
      if (tcp_slowdown(setup, own, ports, bits) <= 2) return "";
      return "These messages would probably take over twice as long on TCP. Try: "
             "network.transport=tcp";
    };
    return ideal;
  }
  if (network.has("retransmit")) {
    network["retransmit"].refuse(R"(the transport "tcp" sends lost packets again by itself)");
  }
  // An end of a connection, and a first window of packets.
  MediumModel tcp{.bytes_per_link = 2500, .bytes_per_node = 40, .check_fit = ideal.check_fit};
  tcp.make = [=, rules = read_tcp_rules(network["transport"])](const MediumContext& context) {
    return make_tcp(context, ports, rules);
  };
  tcp.reliable = true;
  tcp.stand_in = [=](const Network& real) {
    Network plain = real;
    plain.medium = ideal;
    plain.loss = {};
    plain.outages.clear();
    return plain;
  };
  return tcp;
}

}  // namespace consensim
