#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <utility>

#include <consensim/core/numbers/denormals.hpp>
#include <consensim/sim/nodes/crew.hpp>
#include <consensim/sim/nodes/population.hpp>
#include <consensim/sim/nodes/run_knowledge.hpp>

namespace consensim {
namespace {

// Waking a thread, and moving its nodes to its cache, is worth no less work than this.
constexpr double seconds_for_a_hand = 50e-6;
// Passes far quicker than that are timed once in so many. It is prime, so as not to fall in step
// with a method's exchanges.
constexpr int passes_for_a_timing = 61;
// Cheap exchanges often alternate with dear ones, so the memory of a dear one fades slowly.
constexpr double fading = 0.9;

}  // namespace

// A method may cache what all nodes ask for, so each thread has a copy of its own.
struct Crew::Helper {
  Helper(const Setup& setup, const detail::Stage& common, std::unique_ptr<Costs> twin)
      : costs(std::move(twin)),
        method(setup.method.make(setup.experiment.settings, RunKnowledge(setup))),
        temporaries(common.dimension) {
    const Hand hand = join(common);
    hand.behaviour.start(hand.stage, 0, 0);
  }

  Hand join(const detail::Stage& common) {
    stage = common;
    stage.costs = costs.get();
    stage.scratch = temporaries.ready();
    stage.temporaries = &temporaries;
    return {static_cast<detail::RoundBehaviour&>(*method), stage};
  }

  std::unique_ptr<Costs> costs;
  std::unique_ptr<Behaviour> method;
  detail::Temporaries temporaries;
  detail::Stage stage;
};

// One pass of a loop. Hands take pieces that get ever smaller, so that all finish together.
class Crew::Pass {
 public:
  Pass(const AnyJob& job, NodeId first, NodeId last, NodeId batch, NodeId hands)
      : job_(job),
        next_(first),
        last_(last),
        least_(std::min(batch, (last - first + hands - 1) / hands)),
        parts_(hands > 1 ? 2 * hands : 1) {}

  void take_part(const Hand& hand) {
    const auto start = std::chrono::steady_clock::now();
    Work work;
    std::exception_ptr failure;
    NodeId first = next_;
    try {
      while (first < last_) {
        const NodeId end = std::min(last_, first + std::max(least_, (last_ - first) / parts_));
        if (!next_.compare_exchange_weak(first, end)) continue;
        work += job_(hand, first, end);
        first = next_;
      }
    } catch (...) {
      failure = std::current_exception();
      next_ = last_;
    }
    const std::scoped_lock lock(mutex_);
    work_ += work;
    busy_ += std::chrono::steady_clock::now() - start;
    if (!failure || first > failed_at_) return;
    failure_ = failure;
    failed_at_ = first;
  }

  // Once all are done.
  double seconds() const { return busy_.count(); }
  Work result() const {
    if (failure_) std::rethrow_exception(failure_);
    return work_;
  }

 private:
  const AnyJob& job_;
  std::atomic<NodeId> next_;
  NodeId last_;
  NodeId least_;
  NodeId parts_;
  std::mutex mutex_;
  Work work_;
  std::chrono::duration<double> busy_{};
  std::exception_ptr failure_;
  NodeId failed_at_ = last_;
};

Crew::Crew(const Setup& setup, Hand own)
    : setup_(setup),
      own_(own),
      alone_(!setup.options.threads || !setup.method.rounds.concurrent ||
             !setup.method.compressors.empty()) {}

Crew::~Crew() = default;

Work Crew::share_and_time(Loop& loop, NodeId first, NodeId last, const AnyJob& job) {
  if (alone_) {
    loop.untimed = unlimited;
    return job(own_, first, last);
  }
  const double nodes = last - first;
  const int hands = gather_hands(std::min(nodes, nodes * loop.seconds / seconds_for_a_hand));
  Pass pass(job, first, last, loop.batch, hands);
  hands > 1 ? run(pass, hands) : pass.take_part(own_);
  loop.seconds = std::max(pass.seconds() / nodes, fading * loop.seconds);
  const bool quick = nodes * loop.seconds < seconds_for_a_hand / 4;
  loop.untimed = quick ? passes_for_a_timing - 1 : 0;
  return pass.result();
}

// Returns how many there are to be, the run's own among them.
int Crew::gather_hands(double wanted) {
  if (wanted < 2) return 1;
  const int hands = std::clamp(setup_.options.threads(), 1, static_cast<int>(wanted));
  while (std::ssize(helpers_) + 1 < hands) {
    std::unique_ptr<Costs> twin = own_.stage.costs->twin();
    alone_ = twin == nullptr;
    if (alone_) return 1;
    helpers_.push_back(std::make_unique<Helper>(setup_, own_.stage, std::move(twin)));
  }
  return hands;
}

void Crew::run(Pass& pass, int hands) {
  if (!standby_ || standby_->helpers() < hands - 1) standby_.emplace(hands - 1);
  const auto take_part = [&](int helper) {
    const NoDenormals no_denormals;
    pass.take_part(helper == Standby::caller ? own_ : helpers_[helper]->join(own_.stage));
  };
  standby_->run(take_part, hands - 1);
}

}  // namespace consensim
