// `local` rounds on ns-3's point-to-point devices. Prints the finishing time in nanoseconds.
//
// Standard input holds: nodes, rounds and payload bytes; each node's compute time in nanoseconds;
// then "from to latency_ns bits_per_second" for each edge.
#include <algorithm>
#include <iostream>
#include <vector>

#include <ns3/data-rate.h>
#include <ns3/node-container.h>
#include <ns3/point-to-point-helper.h>
#include <ns3/simulator.h>

namespace {

class Peer {
 public:
  Peer(int rounds, int payload, std::uint64_t compute)
      : rounds_(rounds), payload_(payload), compute_(compute) {}

  void attach(const ns3::Ptr<ns3::NetDevice>& device) {
    devices_.push_back(device);
    heard_.push_back(0);
    device->SetReceiveCallback(ns3::MakeCallback(&Peer::receive, this));
  }

  void compute() {
    computing_ = true;
    ns3::Simulator::Schedule(ns3::NanoSeconds(compute_), &Peer::send, this);
  }

  bool done() const { return finished_ == rounds_; }

 private:
  void send() {
    constexpr std::uint16_t ipv4 = 0x0800;  // the device accepts only IP's protocol numbers
    for (const auto& device : devices_)
      device->Send(ns3::Create<ns3::Packet>(payload_), device->GetBroadcast(), ipv4);
    computing_ = false;
    go_on();
  }

  // NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is ns-3's
  bool receive(ns3::Ptr<ns3::NetDevice> device, ns3::Ptr<const ns3::Packet> /*packet*/,
               std::uint16_t /*protocol*/, const ns3::Address& /*from*/) {
    ++heard_[device->GetIfIndex()];
    go_on();
    return true;
  }

  // Links keep their order, so counting each neighbour's packets tells its round.
  void go_on() {
    if (computing_ || *std::ranges::min_element(heard_) <= finished_) return;
    if (++finished_ < rounds_) compute();
  }

  int rounds_;
  int payload_;
  std::uint64_t compute_;
  std::vector<ns3::Ptr<ns3::NetDevice>> devices_;
  std::vector<int> heard_;
  int finished_ = 0;
  bool computing_ = false;
};

}  // namespace

int main() {
  int count = 0, rounds = 0, payload = 0;
  std::cin >> count >> rounds >> payload;
  std::vector<Peer> peers;
  for (std::uint64_t compute = 0; std::ssize(peers) < count && std::cin >> compute;)
    peers.emplace_back(rounds, payload, compute);

  const ns3::NodeContainer nodes(count);
  ns3::PointToPointHelper link;
  for (std::uint64_t from = 0, to = 0, latency = 0, rate = 0;
       std::cin >> from >> to >> latency >> rate;) {
    link.SetChannelAttribute("Delay", ns3::TimeValue(ns3::NanoSeconds(latency)));
    link.SetDeviceAttribute("DataRate", ns3::DataRateValue(ns3::DataRate(rate)));
    const ns3::NetDeviceContainer devices = link.Install(nodes.Get(from), nodes.Get(to));
    peers[from].attach(devices.Get(0));
    peers[to].attach(devices.Get(1));
  }
  for (Peer& peer : peers) peer.compute();
  ns3::Simulator::Run();
  std::cout << ns3::Simulator::Now().GetNanoSeconds() << '\n';
  ns3::Simulator::Destroy();
  return std::ranges::all_of(peers, &Peer::done) ? 0 : 1;
}
