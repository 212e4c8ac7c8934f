// The fast route. On reliable rounds every node hears exactly what its neighbours last sent, so it
// reads their rows directly, and the arithmetic need not know the clock.
#include <list>

#include <consensim/sim/engine/round_clock.hpp>
#include <consensim/sim/nodes/population.hpp>

namespace consensim {
namespace {

// One network's view of the run.
struct Observer {
  Observer(const Setup& setup, const Network& network, const RoundNodes& nodes, Reading start)
      : clock(setup, network, nodes.traits().messages == Messages::addressed),
        meter(setup, nodes.states(), start),
        tally(meter.new_tally()) {}

  RoundClock clock;
  Meter meter;
  Tally tally;
};

class FastRounds {
 public:
  FastRounds(const Setup& setup, detail::RoundBehaviour& behaviour,
             std::span<const Network* const> networks)
      : topology_(setup.topology),
        nodes_(setup, behaviour),
        gauge_(setup),
        recurrence_(topology_.nodes()) {
    if (nodes_.traits().messages == Messages::addressed) reverse_ = topology_.reverse_links();
    if (nodes_.traits().one_by_one) fresh_.resize(topology_.links());
    heard_ = {nodes_.sent().data(),
              reverse_.empty() ? topology_.receivers().data() : reverse_.data(), fresh_.data()};
    const Reading start = gauge_.read(nodes_.states());
    for (const Network* network : networks) {
      running_.push_back(&observers_.emplace_back(setup, *network, nodes_, start));
    }
  }

  std::vector<RunResult> run() {
    for (std::int64_t iteration = nodes_.first_iteration(); !running_.empty(); ++iteration) {
      for (NodeId turn = 0; turn < nodes_.turns().size(); ++turn) exchange(iteration, turn);
      absorb(iteration);
      record(iteration);
    }
    std::vector<RunResult> results;
    for (Observer& observer : observers_) results.push_back(observer.meter.take_result());
    return results;
  }

 private:
  void exchange(std::int64_t iteration, NodeId turn) {
    const std::vector<NodeId>& workers = nodes_.turns()[turn];
    if (nodes_.traits().turns) {
      for (const NodeId node : workers) {
        nodes_.listen(node, node + 1, heard_);
        nodes_.compute(node, node + 1, iteration);
      }
    } else {
      nodes_.compute(0, topology_.nodes(), iteration);
    }
    for (Observer* observer : running_) {
      observer->clock.exchange(nodes_.exchange(iteration, turn), workers, nodes_.outcomes(),
                               observer->tally);
    }
  }

  void absorb(std::int64_t iteration) {
    for (LinkId link = 0; link < fresh_.size(); ++link) {
      fresh_[link] = nodes_.outcomes()[topology_.receiver(link)] >= 0 ? 1 : 0;
    }
    // In batches, so that on a large graph the sums are still in the cache when they are used.
    constexpr NodeId batch = 128;
    constexpr std::size_t cached_numbers = 1 << 17;
    for (NodeId first = 0; first < topology_.nodes(); first += batch) {
      const NodeId last = std::min(first + batch, topology_.nodes());
      if (nodes_.sent().count() * nodes_.sent().stride() > cached_numbers) prefetch(first, last);
      nodes_.listen(first, last, heard_);
      nodes_.absorb(first, last, iteration);
    }
  }

  // Asking for all of a batch's messages at once lets their trips from memory overlap.
  [[gnu::always_inline]] void prefetch(NodeId first, NodeId last) const {
    const Rows& sent = nodes_.sent();
    const LinkId end = topology_.first_link(last);
    for (LinkId link = topology_.first_link(first); link < end; ++link) {
      __builtin_prefetch(sent.data(heard_.rows[link]));
    }
  }

  void record(std::int64_t iteration) {
    const States states = nodes_.states();
    const Reading reading = gauge_.read(states);
    const std::int64_t period = nodes_.traits().lattice ? recurrence_.period(states, iteration) : 0;
    for (Observer* observer : running_) {
      observer->meter.record(iteration, observer->clock.now(), observer->tally, states, reading,
                             period);
      observer->tally.clear();
    }
    std::erase_if(running_, [](const Observer* observer) { return observer->meter.ended(); });
  }

  const Topology& topology_;
  RoundNodes nodes_;
  Gauge gauge_;
  Recurrence recurrence_;
  std::vector<LinkId> reverse_;
  std::vector<std::uint8_t> fresh_;
  Heard heard_;
  std::list<Observer> observers_;  // a list, since clocks cannot move
  std::vector<Observer*> running_;
};

}  // namespace

std::vector<RunResult> run_fast_rounds(const Setup& setup, detail::RoundBehaviour& behaviour,
                                       std::span<const Network* const> networks) {
  return FastRounds(setup, behaviour, networks).run();
}

}  // namespace consensim
