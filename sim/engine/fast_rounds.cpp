// The fast route. On reliable rounds every node hears exactly what its neighbours last sent, so it
// reads their rows directly, and the arithmetic need not know the clock. Under loss it reads what
// UntimedLoss has let through.
#include <list>

#include <consensim/sim/engine/round_clock.hpp>
#include <consensim/sim/engine/routes.hpp>
#include <consensim/sim/links/untimed_loss.hpp>
#include <consensim/sim/measure/monitor.hpp>
#include <consensim/sim/measure/recurrence.hpp>
#include <consensim/sim/nodes/round_nodes.hpp>

namespace consensim {
namespace {

// One network's view of the run.
struct Observer {
  Observer(const Setup& setup, const Network& network, const RoundNodes& nodes, Reading start)
      : clock(setup, network, nodes.outbox()),
        monitor(setup, network, nodes.states(), start),
        tally(monitor.new_tally()) {}

  void charge(const WorkOfAll& work) {
    tally.add_work(work);
    clock.charge(work.by_node);
  }

  RoundClock clock;
  Monitor monitor;
  Tally tally;
};

bool needs_work_by_node(const Setup& setup, std::span<const Network* const> networks) {
  return setup.options.record.node_work ||
         std::ranges::any_of(networks, [](const Network* network) {
           return network->work.any() || network->energy;
         });
}

class FastRounds {
 public:
  FastRounds(const Setup& setup, detail::RoundBehaviour& behaviour,
             std::span<const Network* const> networks)
      : topology_(setup.topology),
        nodes_(setup, behaviour, needs_work_by_node(setup, networks)),
        timetable_(nodes_.timetable()),
        gauge_(setup),
        recurrence_(topology_.nodes()) {
    if (networks.front()->lossy()) {
      heard_ = lossy_.emplace(setup, *networks.front(), nodes_).inboxes().heard();
    } else {
      hear_directly();
    }
    const Reading start = gauge_.read(nodes_.states());
    for (const Network* network : networks) {
      running_.push_back(&observers_.emplace_back(setup, *network, nodes_, start));
      running_.back()->charge(nodes_.start_work());
    }
  }

  std::vector<RunResult> run() {
    for (Exchange exchange = timetable_.first(); !running_.empty();
         exchange = timetable_.after(exchange)) {
      for (NodeId turn = 0; turn < timetable_.turns().size(); ++turn) take_turn(exchange, turn);
      absorb(exchange);
      if (exchange.last()) record(exchange.iteration);
    }
    std::vector<RunResult> results;
    for (Observer& observer : observers_) results.push_back(observer.monitor.take_result());
    return results;
  }

 private:
  void hear_directly() {
    if (nodes_.outbox().addressed()) reverse_ = topology_.reverse_links();
    if (counts_fresh(nodes_.traits())) fresh_.resize(topology_.links());
    heard_ = {nodes_.outbox().values().data(),
              reverse_.empty() ? topology_.receivers().data() : reverse_.data(), fresh_.data()};
  }

  void take_turn(const Exchange& exchange, NodeId turn) {
    const std::vector<NodeId>& workers = timetable_.turns()[turn];
    const Work work = nodes_.traits().turns ? nodes_.listen_and_compute(workers, heard_, exchange)
                                            : nodes_.compute(0, topology_.nodes(), exchange);
    RoundClock::Turn done{timetable_.draw(exchange, turn), exchange.takes_compute(), workers,
                          nodes_.work(work).by_node};
    if (lossy_) lose_some(exchange, done);
    for (Observer* observer : running_) {
      observer->tally.add_work({work, done.work}, workers);
      observer->clock.take_turn(done, observer->tally);
    }
  }

  void lose_some(const Exchange& exchange, RoundClock::Turn& turn) {
    const std::int64_t lost = lossy_->deliver(turn.workers, exchange, turn.draw);
    turn.arrives = lossy_->arrived();
    heard_ = lossy_->inboxes().heard();
    Fates& fates = running_.front()->tally.fates;
    fates.lost += lost;
    fates.delivered -= lost;
  }

  void absorb(const Exchange& exchange) {
    for (LinkId link = 0; link < fresh_.size(); ++link) {
      fresh_[link] = nodes_.outbox().is_new(heard_.rows[link]) && timetable_.due_from(link) ? 1 : 0;
    }
    const Work work = nodes_.listen_and_absorb(0, topology_.nodes(), heard_, exchange);
    if (lossy_) lossy_->inboxes().mark_read(0, topology_.nodes());
    if (work == Work{}) return;
    for (Observer* observer : running_) observer->charge(nodes_.work(work));
  }

  void record(std::int64_t iteration) {
    const States states = nodes_.judged(nodes_.states());
    const Reading reading = gauge_.read(states);
    const std::int64_t period = nodes_.traits().lattice ? recurrence_.period(states, iteration) : 0;
    for (Observer* observer : running_) {
      observer->monitor.record(iteration, observer->clock.now(), observer->tally, states, reading,
                               period);
      observer->tally.clear();
    }
    std::erase_if(running_, [](const Observer* observer) { return observer->monitor.ended(); });
  }

  const Topology& topology_;
  RoundNodes nodes_;
  const Timetable& timetable_;
  Gauge gauge_;
  Recurrence recurrence_;
  std::vector<LinkId> reverse_;
  std::vector<std::uint32_t> fresh_;
  std::optional<UntimedLoss> lossy_;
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
