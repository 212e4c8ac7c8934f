// The queue of future events.
#pragma once

#include <vector>

#include <consensim/sim/events/event_buckets.hpp>

namespace consensim {

// Events run in order of time, and at one instant in the order they were scheduled.
//
// Most wait in buckets. The next few hundred are sorted together and stand in line, so that taking
// one has no branch that cannot be predicted.
class Scheduler {
 public:
  bool empty() const { return size_ == 0; }
  std::size_t size() const { return size_; }
  // The time of the event that `pop` would give.
  Time next_time() const { return next_ < end_ ? line_[next_].time : buckets_.earliest(); }

  // The event may not be earlier than the last one popped.
  [[gnu::always_inline]] void push(Event event) {
    event.time > horizon_ ? buckets_.add(event) : join_line(event);
    ++size_;
  }

  [[gnu::always_inline]] Event pop() {
    if (next_ == end_) form_line();
    --size_;
    return line_[next_++];
  }

 private:
  static constexpr Time closed = -1;

  void form_line();
  // Returns false if the events are too crowded in time to be sorted quickly.
  bool sort_roughly(std::size_t count, Time earliest, Time latest);
  void line_up_if_at(Time earliest, const Event& event);
  void join_line(Event event);
  void dissolve_line();

  EventBuckets buckets_;
  std::vector<Event> line_;  // from `next_` to before `end_`
  std::size_t next_ = 0;
  std::size_t end_ = 0;
  Time horizon_ = closed;  // new events up to this time join the line
  std::size_t moves_ = 0;  // that they have cost it
  std::vector<Event> unsorted_;
  std::size_t size_ = 0;
};

}  // namespace consensim
