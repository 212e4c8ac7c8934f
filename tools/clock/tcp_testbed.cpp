// Rounds of messages over the kernel's own TCP, between private network namespaces on this machine.
// Each node has a TUN device and no other route. One thread forwards packets through an access link
// up, a latency and an access link down, each link with a drop-tail queue. Needs root. Ends within
// `limit` seconds.
//
// stdin:  nodes rounds bytes compute_s loss queue_s congestion hub limit_s
//         a line "upload download" (bit/s) for each node, then "a b latency_s" for each edge
// stdout: the time at which the last node ended each round; then "late" and the forwarder's mean
//         lateness
//
// With a `hub` of -1 the nodes gossip. Otherwise that node answers once it has heard from all.
#include <algorithm>
#include <chrono>
#include <cstring>
#include <iostream>
#include <queue>
#include <random>
#include <thread>
#include <vector>

#include <arpa/inet.h>
#include <fcntl.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <unistd.h>

struct Peer {
  int node, fd;
  long unsent = 0, received = 0;
};
struct Host {
  double upload, download, up_free = 0, down_free = 0, ready = 0;
  int tun, space, listener, round = 0;
  bool sent = false;
  std::vector<Peer> peers;
};
struct Packet {
  double at;
  long order;
  int to;
  bool last_hop;
  std::string* bytes;
  bool operator<(const Packet& o) const { return at != o.at ? at > o.at : order > o.order; }
};

std::vector<Host> hosts;
std::vector<std::vector<double>> latency;
double loss, queue_limit, lateness = 0;
long forwarded = 0;
volatile bool lossy = false;

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}
int must(int result, const char* what) {
  if (result < 0) {
    perror(what);
    _exit(1);
  }
  return result;
}
sockaddr_in address(int node) { return {AF_INET, htons(5000), {htonl(0x0a630001 + node)}, {}}; }
void wait(std::vector<pollfd>& fds, double seconds) {
  timespec span{0, long(std::clamp(seconds, 0.0, 0.1) * 1e9)};
  ppoll(fds.data(), fds.size(), &span, nullptr);
}

void make_host(int node) {
  Host& host = hosts[node];
  must(unshare(CLONE_NEWNET), "unshare");
  host.space = must(open("/proc/thread-self/ns/net", O_RDONLY), "namespace");
  host.tun = must(open("/dev/net/tun", O_RDWR | O_NONBLOCK), "tun");
  host.listener = socket(AF_INET, SOCK_STREAM, 0);
  ifreq request{};
  strcpy(request.ifr_name, "tun0");
  request.ifr_flags = IFF_TUN | IFF_NO_PI;
  must(ioctl(host.tun, TUNSETIFF, &request), "TUNSETIFF");
  sockaddr_in own = address(node), mask{AF_INET, 0, {htonl(0xffffff00)}, {}};
  memcpy(&request.ifr_addr, &own, sizeof own);
  must(ioctl(host.listener, SIOCSIFADDR, &request), "address");
  memcpy(&request.ifr_addr, &mask, sizeof mask);
  must(ioctl(host.listener, SIOCSIFNETMASK, &request), "mask");
  request.ifr_qlen = 20000;
  must(ioctl(host.listener, SIOCSIFTXQLEN, &request), "queue");
  request.ifr_flags = IFF_UP | IFF_RUNNING;
  must(ioctl(host.listener, SIOCSIFFLAGS, &request), "up");
  must(bind(host.listener, (sockaddr*)&own, sizeof own), "bind");
  listen(host.listener, 64);
}

// Whether the packet fits the link's queue; if so, `at` becomes the time when it has crossed.
bool cross(double& at, double& free, double rate, size_t bytes) {
  if (free - at > queue_limit) return false;
  at = free = std::max(at, free) + 8.0 * bytes / rate;
  return true;
}

void forward() {
  prctl(PR_SET_TIMERSLACK, 1);
  std::mt19937_64 random(std::random_device{}());
  std::priority_queue<Packet> packets;
  std::vector<pollfd> fds;
  for (Host& host : hosts) fds.push_back({host.tun, POLLIN, 0});
  char buffer[2048];
  for (long order = 0;;) {
    wait(fds, packets.empty() ? 0.1 : packets.top().at - now());
    for (size_t from = 0; from < hosts.size(); ++from)
      for (long size;
           fds[from].revents && (size = read(hosts[from].tun, buffer, sizeof buffer)) > 0;) {
        const size_t to = (unsigned char)buffer[19] - 1;
        double at = now();
        if ((buffer[0] >> 4) != 4 || to >= hosts.size() ||
            !cross(at, hosts[from].up_free, hosts[from].upload, size))
          continue;
        if (lossy && std::generate_canonical<double, 53>(random) < loss) continue;
        packets.push(
            {at + latency[from][to], order++, int(to), false, new std::string(buffer, size)});
      }
    for (const double time = now(); !packets.empty() && packets.top().at <= time;) {
      Packet packet = packets.top();
      packets.pop();
      Host& host = hosts[packet.to];
      if (packet.last_hop) {
        lateness += now() - packet.at, ++forwarded;
        if (write(host.tun, packet.bytes->data(), packet.bytes->size()) < 0) perror("write");
      } else if (cross(packet.at, host.down_free, host.download, packet.bytes->size())) {
        packet.last_hop = true;
        packets.push(packet);
        continue;
      }
      delete packet.bytes;
    }
  }
}

int main() {
  int nodes, rounds, hub;
  long bytes;
  double compute, limit;
  std::string congestion;
  std::cin >> nodes >> rounds >> bytes >> compute >> loss >> queue_limit >> congestion >> hub >>
      limit;
  alarm(limit);
  hosts.resize(nodes);
  latency.assign(nodes, std::vector<double>(nodes));
  auto configure = [&](int fd) {
    int on = 1;
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    must(setsockopt(fd, IPPROTO_TCP, TCP_CONGESTION, congestion.data(), congestion.size()),
         "congestion");
    return fd;
  };
  for (int i = 0; i < nodes; ++i)
    std::cin >> hosts[i].upload >> hosts[i].download, make_host(i), configure(hosts[i].listener);
  std::vector<std::pair<int, int>> edges;
  for (int a, b; std::cin >> a >> b >> latency[a][b];)
    latency[b][a] = latency[a][b], edges.push_back({a, b});
  std::thread(forward).detach();
  for (auto [a, b] : edges) {
    must(setns(hosts[a].space, CLONE_NEWNET), "setns");
    sockaddr_in far = address(b);
    const int fd = configure(socket(AF_INET, SOCK_STREAM, 0));
    must(connect(fd, (sockaddr*)&far, sizeof far), "connect");
    hosts[a].peers.push_back({b, fd});
    hosts[b].peers.push_back(
        {a, configure(must(accept(hosts[b].listener, nullptr, nullptr), "accept"))});
  }
  lossy = true;
  prctl(PR_SET_TIMERSLACK, 1);
  std::vector<char> buffer(1 << 20);
  std::vector<double> ended(rounds);
  const double start = now();
  for (Host& host : hosts) host.ready = start + compute;
  for (int done = 0; done < nodes;) {
    std::vector<pollfd> fds;
    double next = now() + 0.1;
    for (int i = 0; i < nodes; ++i) {
      Host& host = hosts[i];
      for (Peer& peer : host.peers)
        for (long size; (size = recv(peer.fd, buffer.data(), buffer.size(), MSG_DONTWAIT)) > 0;)
          peer.received += size;
      while (host.round < rounds) {
        bool heard = true;
        for (Peer& peer : host.peers) heard &= peer.received >= bytes * (host.round + 1);
        if (!host.sent && now() >= host.ready && (i != hub || heard)) {
          for (Peer& peer : host.peers) peer.unsent += bytes;
          host.sent = true;
        }
        if (!host.sent && now() < host.ready) next = std::min(next, host.ready);
        if (!host.sent || !heard) break;
        ended[host.round++] = now() - start;
        host.sent = false, host.ready = now() + compute, done += host.round == rounds;
      }
      for (Peer& peer : host.peers) {
        for (long size; peer.unsent && (size = send(peer.fd, buffer.data(),
                                                    std::min<long>(peer.unsent, buffer.size()),
                                                    MSG_DONTWAIT)) > 0;)
          peer.unsent -= size;
        fds.push_back({peer.fd, short(POLLIN | (peer.unsent ? POLLOUT : 0)), 0});
      }
    }
    if (done < nodes) wait(fds, next - now());
  }
  for (double time : ended) std::cout << time << ' ';
  std::cout << "late " << lateness / forwarded << std::endl;
  _exit(0);
}
