#include <consensim/sim/media/tcp/wires.hpp>
#include <consensim/topologies/analysis/paths.hpp>

namespace consensim {

Wires::Wires(const MediumContext& context, const Ports& ports, Time longest_wait)
    : longest_wait_(longest_wait) {
  const Setup& setup = context.setup;
  const Topology& topology = setup.topology;
  const Underlay* underlay = topology.underlay();
  const Topology& real = underlay != nullptr ? *underlay->graph : topology;
  const Experiment beneath{setup.method, setup.experiment.settings, real, setup.problem};
  const Timing timing({beneath, setup.options}, context.timing.network());

  const auto queues_for = [&](const std::vector<double>& rates) {
    std::vector<std::uint32_t> queues(topology.nodes());
    for (NodeId node = 0; node < rates.size(); ++node) queues[node] = add_queue(rates[node]);
    return queues;
  };
  const std::vector<std::uint32_t> uploads = queues_for(ports.uploads(setup));
  const std::vector<std::uint32_t> downloads = queues_for(ports.downloads(setup));
  // Acknowledgements go back against a one-way link, and as fast.
  std::vector<LinkId> timed_as = real.reverse_links();
  std::vector<std::uint32_t> queues(real.links());
  for (LinkId link = 0; link < real.links(); ++link) {
    if (real.usable(link)) timed_as[link] = link;
    queues[link] = add_queue(timing.bandwidth(timed_as[link]));
  }

  for (NodeId node = 0; node < topology.nodes(); ++node) {
    for (LinkId link = topology.first_link(node); link < topology.first_link(node + 1); ++link) {
      const NodeId receiver = topology.receiver(link);
      first_hop_.push_back(hops_.size());
      hops_.push_back({uploads[node]});
      for (const LinkId step :
           underlay != nullptr ? underlay->path(node, receiver) : std::vector{link}) {
        extend(queues[step], timing.latency(timed_as[step]));
      }
      extend(downloads[receiver], 0);
    }
  }
  first_hop_.push_back(hops_.size());
}

std::uint32_t Wires::add_queue(double rate) {
  if (rate == types::unbounded) return 0;
  queues_.push_back({8e9 / rate});
  return static_cast<std::uint32_t>(queues_.size() - 1);
}

// Each hop costs an event, so there is none where nothing can wait.
void Wires::extend(std::uint32_t queue, Time latency) {
  Hop& last = hops_.back();
  if (queue == 0) {
    last.latency = after(last.latency, latency);
  } else if (last.queue == 0 && last.latency == 0) {
    last = {queue, latency};
  } else {
    hops_.push_back({queue, latency});
  }
}

Time Wires::trip(LinkId link, int bytes) const {
  Time time = 0;
  for (const Hop& hop : way(link)) {
    time = after(after(time, hop.latency),
                 round_to_time(bytes * queues_[hop.queue].nanoseconds_a_byte));
  }
  return time;
}

double Wires::nanoseconds_a_byte(LinkId link) const {
  double most = 0;
  for (const Hop& hop : way(link)) most = std::max(most, queues_[hop.queue].nanoseconds_a_byte);
  return most;
}

Time Wires::cross(std::uint32_t queue, Train& train, Time now) {
  if (queue == 0) return now;
  Queue& own = queues_[queue];
  const auto time_for = [&](int bytes) { return round_to_time(bytes * own.nanoseconds_a_byte); };
  const Time start = std::max(now, own.free);
  if (after(start, time_for(train.bytes())) - now > longest_wait_) drop_overflow(own, train, now);
  if (train.alive == 0) return now;
  own.free = after(start, time_for(train.bytes()));
  train.tail = std::max(own.free, after(train.tail, time_for(train.bytes_of(train.count - 1))));
  return after(start, time_for(train.bytes_of(std::countr_zero(train.alive))));
}

// The packets come evenly, from now to the train's tail.
void Wires::drop_overflow(const Queue& queue, Train& train, Time now) const {
  const double gap = static_cast<double>(train.tail - now) / std::max(train.size() - 1, 1);
  auto wait = static_cast<double>(std::max<Time>(queue.free - now, 0));
  for (int i = 0; i < train.count; ++i) {
    if (!train.has(i)) continue;
    if (wait > static_cast<double>(longest_wait_)) {
      train.drop(i);
    } else {
      wait += train.bytes_of(i) * queue.nanoseconds_a_byte;
    }
    wait = std::max(wait - gap, 0.0);
  }
}

}  // namespace consensim
