// The message pattern of `local` rounds on ns-3's bare scheduler, with no packets and no
// arithmetic: a ring lattice of 1,000 nodes and degree 8, with exponential delays. Prints messages
// per CPU second.
#include <array>
#include <cstdio>
#include <ctime>
#include <random>
#include <vector>

#include <ns3/object-factory.h>
#include <ns3/simulator.h>

namespace {

constexpr int nodes = 1000;
constexpr int degree = 8;
constexpr int rounds = 500;

class Ring {
 public:
  void send(int node) {
    for (int offset = -degree / 2; offset <= degree / 2; ++offset) {
      if (offset == 0) continue;
      const auto delay = ns3::NanoSeconds(static_cast<std::uint64_t>(delay_(generator_)));
      ns3::Simulator::Schedule(delay, &Ring::receive, this, (node + offset + nodes) % nodes,
                               round_[node]);
    }
  }

  long delivered() const { return delivered_; }

 private:
  void receive(int node, int round) {
    ++delivered_;
    ++heard_[node][round % 2];
    while (heard_[node][round_[node] % 2] == degree) {
      heard_[node][round_[node] % 2] = 0;
      if (++round_[node] < rounds) send(node);
    }
  }

  std::vector<int> round_ = std::vector<int>(nodes);
  std::vector<std::array<int, 2>> heard_{nodes};
  std::mt19937_64 generator_;
  std::exponential_distribution<double> delay_{1e-6};
  long delivered_ = 0;
};

}  // namespace

int main() {
  ns3::Simulator::SetScheduler(ns3::ObjectFactory("ns3::PriorityQueueScheduler"));
  // Until its first run ns-3 tracks every time value, which is slow.
  ns3::Simulator::Run();

  Ring ring;
  const std::clock_t start = std::clock();
  for (int node = 0; node < nodes; ++node) ring.send(node);
  ns3::Simulator::Run();
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  std::printf("%.0f\n", static_cast<double>(ring.delivered()) / seconds);
  ns3::Simulator::Destroy();
  return ring.delivered() == long{nodes} * degree * rounds ? 0 : 1;
}
