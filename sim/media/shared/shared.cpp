// Each link sends its messages one at a time, and all that are under way share the nodes' uploads
// and downloads fairly. When a message will have left is not known as it is handed over, so it is
// reported once nothing can happen before it.
#include <consensim/sim/media/media.hpp>
#include <consensim/sim/media/parts/pool.hpp>
#include <consensim/sim/media/parts/ports.hpp>
#include <consensim/sim/media/shared/fair_share.hpp>
#include <consensim/sim/media/tcp/tcp.hpp>

namespace consensim {
namespace {

class Shared final : public Medium {
 public:
  Shared(const MediumContext& context, const Ports& ports)
      : Medium(context),
        flows_(topology, timing, ports.uploads(context.setup), ports.downloads(context.setup)),
        queues_(topology.links()) {
    entries_.reserve(topology.links());
  }

  void take(const Try& each, LinkSet links, std::span<Departure> /*departures*/) override {
    links.for_each([&](LinkId link) {
      const std::uint32_t entry = entries_.add({each.on(link)});
      Queue& queue = queues_[link];
      (queue.first == none ? queue.first : entries_[queue.last].next) = entry;
      queue.last = entry;
      if (queue.first == entry) begin(entry, each.handed_over);
    });
  }

  Time time_alone(NodeId sender, LinkId link, std::int64_t bits) const override {
    return time_to_send(static_cast<double>(bits), flows_.rate_alone(sender, link));
  }

  void advance(const Scheduler& scheduler, Time limit) override {
    if (!scheduler.empty()) {
      // More may start at this instant, and all are settled together.
      if (!flows_.settled() && scheduler.next_time() <= flows_.changed_at()) return;
      limit = std::min(limit, scheduler.next_time());
    }
    flows_.settle();
    if (!flows_.any_ends() || flows_.first_end() > limit) return;
    const Time now = flows_.first_end();
    while (flows_.any_ends() && flows_.first_end() == now) end(flows_.first_link(), now);
  }

  void on_event(const Event& event) override {
    entries_.release(event.subject);
    outcomes->travel(entries_[event.subject].attempt);
  }

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  struct Entry {
    Try attempt;
    std::uint32_t next = none;  // on its link
  };
  struct Queue {
    std::uint32_t first = none;
    std::uint32_t last = none;
  };

  void begin(std::uint32_t entry, Time now) {
    Try& attempt = entries_[entry].attempt;
    attempt.start = now;
    flows_.start(attempt.sender, attempt.link, attempt.bits, now);
  }

  void end(LinkId link, Time now) {
    flows_.finish(link, now);
    const std::uint32_t index = queues_[link].first;
    Entry& entry = entries_[index];
    entry.attempt.left = now;
    outcomes->wake(now, index, 0);
    queues_[link].first = entry.next;
    if (entry.next != none) begin(entry.next, now);
    outcomes->sent(entry.attempt);
  }

  FairShare flows_;
  Pool<Entry> entries_;
  std::vector<Queue> queues_;  // by link
};

MediumModel read_shared(const Settings& network, Notes& notes) {
  const Ports ports{read_rates(network, "upload", Quantity::rate, notes),
                    read_rates(network, "download", Quantity::rate, notes)};
  // A flow, its place at two ports and among the ends, and a message in its queue.
  const MediumModel ideal{
      .bytes_per_link = 206,
      .bytes_per_node = 130,
      .check_fit =
          [=](const Topology& topology) {
            check_one_each("network.upload", ports.upload.listed.size(), "rates", topology);
            check_one_each("network.download", ports.download.listed.size(), "rates", topology);
          },
      .make = maker_of<Shared>(ports)};
  return with_transport(ideal, network, ports);
}

Parameter capacity_parameter(const char* name, const std::string& verb) {
  const Type rates = types::either({distribution_type(Quantity::rate), types::list(types::rate())});
  return parameter(name, rates,
                   "How fast a node can " + verb +
                       " in all, on the medium \"shared\"; unlimited if left out. A distribution "
                       "is drawn once per node and trial; a list gives one for each node.")
      .optional();
}

}  // namespace

MediumType shared_medium() {
  return {{"shared",
           "uploads and downloads that transmissions share fairly",
           {capacity_parameter("upload", "send"), capacity_parameter("download", "receive"),
            transport_parameter()}},
          read_shared};
}

}  // namespace consensim
