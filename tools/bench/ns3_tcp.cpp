// `local` rounds on a ring, over ns-3's TCP with CUBIC and point-to-point devices. Prints the
// finishing time in seconds.
//
// Standard input holds: nodes, rounds, bytes of a message, latency in ns, and bits a second.
#include <algorithm>
#include <iostream>
#include <vector>

#include <ns3/boolean.h>
#include <ns3/config.h>
#include <ns3/data-rate.h>
#include <ns3/inet-socket-address.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4-address-helper.h>
#include <ns3/point-to-point-helper.h>
#include <ns3/queue-size.h>
#include <ns3/simulator.h>
#include <ns3/socket.h>
#include <ns3/string.h>
#include <ns3/tcp-socket-factory.h>
#include <ns3/traffic-control-helper.h>
#include <ns3/uinteger.h>

namespace {

using Socket = ns3::Ptr<ns3::Socket>;

// NOLINTBEGIN(performance-unnecessary-value-param): the callbacks' signatures are ns-3's
class TcpPeer {
 public:
  TcpPeer(int rounds, std::int64_t bytes) : rounds_(rounds), bytes_(bytes) {}

  void attach(Socket socket, const ns3::Address& /*from*/) {
    ends_.push_back({socket});
    socket->SetRecvCallback(ns3::MakeCallback(&TcpPeer::read, this));
    socket->SetSendCallback(ns3::MakeCallback(&TcpPeer::write, this));
  }

  void send() {
    for (End& end : ends_) {
      end.unsent += bytes_;
      write(end.socket, 0);
    }
  }

  bool done() const { return finished_ == rounds_; }
  double end_time() const { return end_time_; }

 private:
  struct End {
    Socket socket;
    std::int64_t unsent = 0;
    std::int64_t received = 0;
  };

  End& end_of(const Socket& socket) { return *std::ranges::find(ends_, socket, &End::socket); }

  void write(Socket socket, std::uint32_t /*room*/) {
    End& end = end_of(socket);
    const std::int64_t size = std::min<std::int64_t>(end.unsent, socket->GetTxAvailable());
    end.unsent -= size;
    if (size > 0) socket->Send(ns3::Create<ns3::Packet>(size));
  }

  void read(Socket socket) {
    while (const auto packet = socket->Recv()) end_of(socket).received += packet->GetSize();
    const auto heard = [&](const End& end) { return end.received >= bytes_ * (finished_ + 1); };
    while (!done() && std::ranges::all_of(ends_, heard)) {
      end_time_ = ns3::Simulator::Now().GetSeconds();
      if (++finished_ < rounds_) send();
    }
  }

  int rounds_;
  std::int64_t bytes_;
  std::vector<End> ends_;
  int finished_ = 0;
  double end_time_ = 0;
};
// NOLINTEND(performance-unnecessary-value-param)

void imitate_linux() {
  using ns3::Config::SetDefault;
  SetDefault("ns3::TcpL4Protocol::SocketType", ns3::StringValue("ns3::TcpCubic"));
  SetDefault("ns3::TcpSocket::SegmentSize", ns3::UintegerValue(1448));
  SetDefault("ns3::TcpSocket::SndBufSize", ns3::UintegerValue(4'000'000));
  SetDefault("ns3::TcpSocket::RcvBufSize", ns3::UintegerValue(4'000'000));
  SetDefault("ns3::TcpSocket::DelAckTimeout", ns3::StringValue("40ms"));
  SetDefault("ns3::TcpSocketBase::MinRto", ns3::StringValue("200ms"));
}

}  // namespace

int main() {
  int count = 0, rounds = 0;
  std::int64_t bytes = 0, latency = 0, rate = 0;
  std::cin >> count >> rounds >> bytes >> latency >> rate;
  imitate_linux();
  const ns3::NodeContainer nodes(count);
  ns3::InternetStackHelper().Install(nodes);
  ns3::PointToPointHelper link;
  link.SetChannelAttribute("Delay", ns3::TimeValue(ns3::NanoSeconds(latency)));
  link.SetDeviceAttribute("DataRate", ns3::DataRateValue(ns3::DataRate(rate)));
  const ns3::QueueSize tenth_of_a_second(ns3::BYTES, rate / 80);
  link.SetQueue("ns3::DropTailQueue", "MaxSize", ns3::QueueSizeValue(tenth_of_a_second));
  ns3::Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");

  constexpr std::uint16_t port = 5000;
  constexpr double start = 10;  // seconds, when all connections are open
  std::vector<TcpPeer> peers(count, {rounds, bytes});
  for (int node = 0; node < count; ++node) {
    const int next = (node + 1) % count;
    const ns3::NetDeviceContainer devices = link.Install(nodes.Get(node), nodes.Get(next));
    const ns3::InetSocketAddress far(addresses.Assign(devices).GetAddress(1), port);
    addresses.NewNetwork();
    ns3::TrafficControlHelper().Uninstall(devices);
    const ns3::TypeId tcp = ns3::TcpSocketFactory::GetTypeId();
    const Socket listener = ns3::Socket::CreateSocket(nodes.Get(next), tcp);
    listener->Bind(far);
    listener->Listen();
    listener->SetAcceptCallback({}, ns3::MakeCallback(&TcpPeer::attach, &peers[next]));
    const Socket caller = ns3::Socket::CreateSocket(nodes.Get(node), tcp);
    peers[node].attach(caller, far);
    ns3::Simulator::Schedule(ns3::Seconds(1), [=] { caller->Connect(far); });
    ns3::Simulator::Schedule(ns3::Seconds(start), &TcpPeer::send, &peers[node]);
  }
  ns3::Simulator::Run();
  std::cout << std::ranges::max(peers, {}, &TcpPeer::end_time).end_time() - start << '\n';
  ns3::Simulator::Destroy();
  return std::ranges::all_of(peers, &TcpPeer::done) ? 0 : 1;
}
