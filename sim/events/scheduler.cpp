#include <algorithm>
#include <span>
#include <utility>

#include <consensim/sim/events/scheduler.hpp>

namespace consensim {
namespace {

// A larger bucket is split up instead of being sorted.
constexpr std::size_t longest_line = 512;
// So many events are quick to sort by insertion.
constexpr std::size_t handful = 12;
// Before the line, for events that join it.
constexpr std::size_t spare_places = 16;
// A line that has been moved along this much is slower than the buckets.
constexpr std::size_t most_moves = 8192;

void sort_by_insertion(std::span<Event> events) {
  for (std::size_t i = 1; i < events.size(); ++i) {
    if (events[i - 1].time <= events[i].time) continue;
    const Event event = events[i];
    std::size_t place = i;
    for (; place > 0 && events[place - 1].time > event.time; --place) {
      events[place] = events[place - 1];
    }
    events[place] = event;
  }
}

}  // namespace

void Scheduler::form_line() {
  const Time earliest = buckets_.earliest();
  const std::size_t count = buckets_.first_size();
  next_ = end_ = spare_places;
  horizon_ = closed;
  moves_ = 0;
  if (count > longest_line) {
    return buckets_.empty_first([&](const Event& event) { line_up_if_at(earliest, event); });
  }
  if (unsorted_.size() < count) unsorted_.resize(std::bit_ceil(count));
  if (line_.size() < next_ + count) line_.resize(next_ + unsorted_.size());
  Time latest = earliest;
  Event* place = count > handful ? unsorted_.data() : &line_[next_];
  buckets_.empty_first([&](const Event& event) {
    latest = std::max(latest, event.time);
    *place++ = event;
  });
  if (count > handful && !sort_roughly(count, earliest, latest)) {
    for (const Event& event : std::span(unsorted_).first(count)) line_up_if_at(earliest, event);
    return;
  }
  sort_by_insertion(std::span(line_).subspan(next_, count));
  end_ += count;
  horizon_ = latest;
}

// A counting sort from `unsorted_` into the line, with one to four spans of time for each event.
bool Scheduler::sort_roughly(std::size_t count, Time earliest, Time latest) {
  const int range_bits = std::bit_width(static_cast<std::uint64_t>(latest - earliest));
  const int shift = std::max(range_bits - static_cast<int>(std::bit_width(2 * count - 1)), 0);
  const auto span_of = [&](Time time) { return (time - earliest) >> shift; };
  const std::span<const Event> events(unsorted_.data(), count);
  std::array<std::uint16_t, 2 * longest_line> room;
  const std::span places(room.data(), span_of(latest) + 1);
  std::ranges::fill(places, 0);
  std::uint16_t fullest = 0;
  for (const Event& event : events) fullest = std::max(fullest, ++places[span_of(event.time)]);
  if (fullest > handful) return false;
  std::uint16_t start = next_;
  for (std::uint16_t& place : places) start += std::exchange(place, start);
  for (const Event& event : events) line_[places[span_of(event.time)]++] = event;
  return true;
}

void Scheduler::line_up_if_at(Time earliest, const Event& event) {
  if (event.time != earliest) return buckets_.add(event);
  if (end_ >= line_.size()) line_.resize(2 * end_);
  line_[end_++] = event;
}

// Those before it move up into the places that others have left.
void Scheduler::join_line(Event event) {
  if (next_ == 0 || moves_ > most_moves) {
    dissolve_line();
    return buckets_.add(event);
  }
  std::size_t place = --next_;
  for (; place + 1 < end_ && line_[place + 1].time <= event.time; ++place) {
    line_[place] = line_[place + 1];
  }
  line_[place] = event;
  moves_ += place - next_;
}

void Scheduler::dissolve_line() {
  for (; next_ < end_; ++next_) buckets_.add(line_[next_]);
  horizon_ = closed;
}

}  // namespace consensim
