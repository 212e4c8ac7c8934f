// Replays flows on SimGrid's plain max-min model.
//
// Reads "nodes links flows", each node's "upload download", each link's "from to bandwidth" in bits
// a second, and each flow's "start from to bits" in order of start. Prints the CPU seconds that the
// simulation took, and then each flow's end.
#include <cstdio>
#include <ctime>
#include <iostream>
#include <string>
#include <vector>

#include <simgrid/s4u.hpp>

namespace {

namespace s4u = simgrid::s4u;

struct Site {
  s4u::Host* host;
  const s4u::Link* upload;
  const s4u::Link* download;
};

struct Flow {
  double start = 0;
  std::size_t from = 0;
  std::size_t to = 0;
  std::uint64_t bits = 0;
};

// SimGrid counts bytes; only the ratio of size to rate matters, so bits stand for them.
const s4u::Link* read_link(s4u::NetZone* zone, const std::string& name) {
  double rate = 0;
  std::cin >> rate;
  return zone->create_link(name, rate)->seal();
}

std::vector<Site> read_platform(std::size_t nodes, std::size_t links) {
  s4u::NetZone* zone = s4u::create_full_zone("all");
  std::vector<Site> sites;
  for (std::size_t node = 0; node < nodes; ++node) {
    const std::string name = std::to_string(node);
    sites.push_back({zone->create_host(name, 1)->seal(), read_link(zone, "up " + name),
                     read_link(zone, "down " + name)});
  }
  for (std::size_t link = 0; link < links; ++link) {
    std::size_t from = 0;
    std::size_t to = 0;
    std::cin >> from >> to;
    const s4u::LinkInRoute own(read_link(zone, "link " + std::to_string(link)));
    zone->add_route(
        sites[from].host->get_netpoint(), sites[to].host->get_netpoint(), nullptr, nullptr,
        {s4u::LinkInRoute(sites[from].upload), own, s4u::LinkInRoute(sites[to].download)}, false);
  }
  zone->seal();
  return sites;
}

}  // namespace

int main(int argc, char** argv) {
  s4u::Engine engine(&argc, argv);
  for (const char* setting :
       {"network/model:CM02", "network/crosstraffic:0", "network/TCP-gamma:0", "network/weight-S:0",
        "surf/precision:1e-12", "maxmin/precision:1e-9"}) {
    s4u::Engine::set_config(setting);
  }
  std::size_t nodes = 0;
  std::size_t links = 0;
  std::size_t count = 0;
  std::cin >> nodes >> links >> count;
  const std::vector<Site> sites = read_platform(nodes, links);
  std::vector<Flow> flows(count);
  for (Flow& flow : flows) std::cin >> flow.start >> flow.from >> flow.to >> flow.bits;

  std::vector<s4u::CommPtr> started;
  std::vector<double> ends;
  s4u::Actor::create("replay", sites.front().host, [&] {
    for (const Flow& flow : flows) {
      s4u::this_actor::sleep_until(flow.start);
      started.push_back(
          s4u::Comm::sendto_async(sites[flow.from].host, sites[flow.to].host, flow.bits));
    }
    for (const s4u::CommPtr& comm : started) ends.push_back(comm->wait()->get_finish_time());
  });
  const std::clock_t before = std::clock();
  engine.run();
  std::printf("%.6f\n", static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC);
  for (const double end : ends) std::printf("%.12f\n", end);
}
