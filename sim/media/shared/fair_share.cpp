#include <algorithm>
#include <bit>
#include <utility>

#include <consensim/sim/media/shared/fair_share.hpp>

namespace consensim {
namespace {

// Levels closer than this differ by rounding alone, and following that might never end.
constexpr double same_level = 1 + 1e-12;

}  // namespace

FairShare::FairShare(const Topology& topology, const Timing& timing,
                     const std::vector<double>& uploads, const std::vector<double>& downloads)
    : topology_(topology),
      timing_(timing),
      members_(std::size_t{2} * topology.links()),
      flows_(topology.links()),
      ends_(2 * std::bit_ceil<std::size_t>(topology.links())) {
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    const std::size_t first = std::size_t{2} * topology.first_link(node);
    ports_.push_back({.capacity = uploads[node], .first = first});
    ports_.push_back({.capacity = downloads[node], .first = first + topology.degree(node)});
    demands_.resize(std::max<std::size_t>(demands_.size(), topology.degree(node)));
  }
}

void FairShare::start(NodeId sender, LinkId link, std::int64_t bits, Time now) {
  advance_to(now);
  const std::uint32_t upload = 2 * sender;
  const std::uint32_t download = 2 * topology_.receiver(link) + 1;
  flows_[link] = {.bits = static_cast<double>(bits), .rate = -1, .since = now, .upload = upload};
  for (const auto& [own, other] : {std::pair(upload, download), std::pair(download, upload)}) {
    Port& port = ports_[own];
    members_[port.first + port.count++] = {link, other, rate_alone(sender, link)};
    unsettle(own);
  }
  if (!std::exchange(ports_[upload].touched, true)) touched_.push_back(upload);
}

void FairShare::finish(LinkId link, Time now) {
  advance_to(now);
  set_end(link, no_end);
  for (const std::uint32_t own : {flows_[link].upload, 2 * topology_.receiver(link) + 1}) {
    const std::span<Member> members = members_of(ports_[own]);
    *std::ranges::find(members, link, &Member::link) = members.back();
    --ports_[own].count;
    unsettle(own);
  }
}

void FairShare::advance_to(Time now) {
  if (now > now_) settle();
  now_ = now;
}

void FairShare::unsettle(std::uint32_t port) {
  if (!std::exchange(ports_[port].unsettled, true)) unsettled_.push_back(port);
}

// The lowest level is final once it has been worked out, then the next, and so on, so this ends.
void FairShare::settle() {
  for (std::size_t next = 0; next < unsettled_.size();) {  // which grows on the way
    const std::uint32_t own = unsettled_[next++];
    Port& port = ports_[own];
    port.unsettled = false;
    const double level = filling_level(port);
    const double lower = std::min(level, port.level);
    if (std::max(level, port.level) <= same_level * lower) continue;
    port.level = level;
    if (!std::exchange(port.touched, true)) touched_.push_back(own);
    for (const Member& member : members_of(port)) {
      if (lower < std::min(member.bandwidth, ports_[member.other_port].level)) {
        unsettle(member.other_port);
      }
    }
  }
  unsettled_.clear();
  for (const std::uint32_t own : touched_) {
    Port& port = ports_[own];
    port.touched = false;
    for (const Member& member : members_of(port)) {
      set_rate(member.link,
               std::min({port.level, member.bandwidth, ports_[member.other_port].level}));
    }
  }
  touched_.clear();
}

// Flows that can use less than an equal share take that, and the others split what is left.
double FairShare::filling_level(const Port& port) {
  if (port.capacity == types::unbounded) return types::unbounded;
  std::size_t wanting = 0;
  for (const Member& member : members_of(port)) {
    demands_[wanting++] = std::min(member.bandwidth, ports_[member.other_port].level);
  }
  for (double left = port.capacity; wanting > 0;) {
    const double share = left / static_cast<double>(wanting);
    const std::size_t before = std::exchange(wanting, 0);
    for (std::size_t i = 0; i < before; ++i) {
      const double demand = demands_[wanting] = demands_[i];
      wanting += demand > share ? 1 : 0;
      left -= demand > share ? 0 : demand;
    }
    if (wanting == before) return share;
  }
  return types::unbounded;
}

void FairShare::set_rate(LinkId link, double rate) {
  Flow& flow = flows_[link];
  if (rate == flow.rate) return;
  if (now_ > flow.since) flow.bits -= flow.rate * static_cast<double>(now_ - flow.since) / 1e9;
  flow.since = now_;
  flow.rate = rate;
  set_end(link, flow.bits > 0 ? after(now_, time_to_send(flow.bits, rate)) : now_);
}

void FairShare::set_end(LinkId link, std::uint64_t time) {
  std::size_t place = ends_.size() / 2 + link;
  ends_[place] = {time, link};
  for (place /= 2; place > 0; place /= 2) {
    const std::size_t left = 2 * place;
    const End& earlier = ends_[left + (ends_[left + 1].time < ends_[left].time ? 1 : 0)];
    if (earlier.link == ends_[place].link && earlier.time == ends_[place].time) return;
    ends_[place] = earlier;
  }
}

}  // namespace consensim
