// A rough estimate, without packets, of how much longer a round's messages would take on TCP.
#include <cmath>

#include <consensim/sim/media/tcp/tcp.hpp>

namespace consensim {
namespace {

// In packets and nanoseconds.
struct Pipe {
  double round_trip;
  double each;  // for one packet to leave
  double widest_window;

  // Beyond what the bits and the latency take. The window doubles in each round trip.
  double wait(double packets, double window) const {
    double time = 0;
    for (; packets > window && window < widest_window; window *= 2) {
      time += std::max(round_trip - window * each, 0.0);
      packets -= window;
    }
    window = std::min(window, widest_window);
    return time + (std::ceil(packets / window) - 1) * std::max(round_trip - window * each, 0.0);
  }
};

}  // namespace

double tcp_slowdown(const Setup& setup, const Network& network, const Ports& ports,
                    std::int64_t bits) {
  const double packets = std::ceil(static_cast<double>(bits) / 8 / segment_bytes);
  if (packets <= first_window) return 1;
  const Topology& topology = setup.topology;
  const Timing timing(setup, network);
  const TcpRules rules;
  const std::vector<double> uploads = ports.uploads(setup);
  const std::vector<double> downloads = ports.downloads(setup);
  // Mathis's formula: the window that random loss allows.
  const double widest =
      std::clamp(std::sqrt(1.5 / network.loss.mean()), 1.0, static_cast<double>(rules.window));
  const auto rounds = static_cast<double>(setup.options.stop.iterations.value_or(100));
  const double usual_pause = network.compute.median();

  double ideal = 0;
  double real = 0;
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    const double pause = network.compute_by_node.empty()
                             ? usual_pause
                             : static_cast<double>(network.compute_by_node[node]);
    for (LinkId link = topology.first_link(node); link < topology.first_link(node + 1); ++link) {
      if (!topology.usable(link)) continue;
      const auto latency = static_cast<double>(timing.latency(link));
      const NodeId receiver = topology.receiver(link);
      const double rate = std::min({timing.bandwidth(link), uploads[node] / topology.degree(node),
                                    downloads[receiver] / topology.degree(receiver)});
      const Pipe pipe{2 * latency, 8e9 * segment_bytes / rate, widest};
      // A message that starts with more than the queue holds loses the rest.
      const double usual = std::min({2 * packets, widest, rules.queue / pipe.each});
      const double halvings = std::floor(pause / (pipe.round_trip + least_timeout));
      const double rested = std::max<double>(usual / std::exp2(halvings), first_window);
      const double alone = latency + packets * pipe.each;
      ideal = std::max(ideal, alone);
      real = std::max(
          real, alone + std::lerp(pipe.wait(packets, rested), pipe.wait(packets, first_window),
                                  1 / std::max(rounds, 1.0)));
    }
  }
  const double delay = network.delay.median();
  return real > ideal ? (real + delay) / (ideal + delay) : 1;
}

}  // namespace consensim
