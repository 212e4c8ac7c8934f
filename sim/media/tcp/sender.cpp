#include <algorithm>
#include <utility>

#include <consensim/sim/media/tcp/sender.hpp>

namespace consensim {

std::int64_t TcpSender::write(std::int64_t bytes, Time now) {
  if (rules_->restart_after_idle && acknowledged_ == written_ && now - last_sent_ > timeout()) {
    keep_threshold_near_window();
    for (Time idle = now - last_sent_; idle > timeout() && cubic_.window > first_window;) {
      cubic_.window = std::max(cubic_.window / 2, first_window);
      idle -= timeout();
    }
    use_.full_at = now;
    use_.most_since_full = 0;
  }
  // A segment that still waits is filled up.
  if (written_ > next_ && !short_.empty() && short_.back().segment == written_ - 1) {
    bytes += short_.back().bytes;
    short_.pop_back();
    --written_;
  }
  written_ += bytes / segment_bytes;
  if (const auto rest = static_cast<int>(bytes % segment_bytes)) short_.push({written_++, rest});
  return written_;
}

std::int64_t TcpSender::in_flight() const {
  return packets_ - std::max(settled_, written_off_) +
         (phase_ == Phase::doubting ? std::ssize(lost_) : 0);
}

std::optional<Train> TcpSender::next_train(Time now) {
  const std::int64_t room = cubic_.window - in_flight();
  while (!lost_.empty() && lost_.top() < acknowledged_) lost_.pop();
  if (room > 0 && !lost_.empty() && phase_ != Phase::doubting) {
    const std::int64_t first = lost_.top();
    const int most = train_length(room);
    int count = 0;
    for (; !lost_.empty() && lost_.top() == first + count && count < std::max(most, 1); ++count) {
      lost_.pop();
    }
    if (first == acknowledged_) timeout_at_ = after(now, timeout());
    const Train train = send(first, count, now);
    while (count > train.count) lost_.push(first + --count);
    return train;
  }
  const std::int64_t buffer_room = acknowledged_ + rules_->window - next_;
  const std::int64_t waiting = written_ - next_;
  const std::int64_t allowed = std::min(room, buffer_room);
  const int count = waiting <= allowed
                        ? std::min<std::int64_t>(waiting, std::max(train_length(waiting), 1))
                        : train_length(allowed);
  if (count > 0) return send(next_, count, now);
  const bool limited = room <= 0 || (waiting > 0 && room <= buffer_room);
  if (std::exchange(use_.fresh, false) || limited) note_use(limited, now);
  return std::nullopt;
}

// A train is what the window sends in a 64th of a round trip or of the longest wait in a queue, so
// it is brief beside both. Room for less than half of one is saved up, or trains would crumble.
int TcpSender::train_length(std::int64_t room) const {
  const Time trip = round_trip_.smooth();
  auto window = static_cast<double>(rules_->trains ? std::min(cubic_.window, rules_->window) : 0);
  if (rules_->queue < trip)
    window *= static_cast<double>(rules_->queue) / static_cast<double>(trip);
  const auto usual = static_cast<std::int64_t>(std::clamp(window / 64, 1.0, Train::longest / 2.0));
  if (room <= 0 || (2 * room < usual && in_flight() > 0)) return 0;
  return static_cast<int>(room < 2 * usual ? room : usual);
}

// Up to `most` segments: a short one ends the train.
Train TcpSender::send(std::int64_t segment, int most, Time now) {
  const auto next_short = std::ranges::lower_bound(short_, segment, {}, &ShortSegment::segment);
  const bool ends_short = next_short != short_.end() && next_short->segment < segment + most;
  const Train train{
      .packet = packets_,
      .segment = segment,
      .count = ends_short ? static_cast<int>(next_short->segment - segment) + 1 : most,
      .last_bytes = ends_short ? next_short->bytes : segment_bytes};
  if (in_flight() == 0) cubic_.skip(now, now - last_sent_);
  flights_.push({packets_, segment, train.count, now});
  packets_ += train.count;
  recovery_.sent += train.count;
  last_sent_ = now;
  if (segment < next_) return train;
  if (acknowledged_ == next_) timeout_at_ = after(now, timeout());
  next_ += train.count;
  use_.fresh = true;
  arm_probe(now);
  return train;
}

void TcpSender::arm_probe(Time now) {
  if (phase_ != Phase::open) return;
  // The acknowledgement of a lone packet may be held back.
  const Time slack = next_ - acknowledged_ == 1 ? least_timeout : 2 * millisecond;
  const Time wait = after(after(round_trip_.smooth(), round_trip_.smooth()), slack);
  const bool wanted = acknowledged_ < next_ && probe_ < settled_;
  early_deadline_ = wanted ? std::min(after(now, wait), timeout_at_) : never;
}

bool TcpSender::uses_window() const {
  return use_.limited || (cubic_.in_slow_start() && cubic_.window < 2 * use_.most);
}

// A window that has not been filled for a timeout shrinks halfway to what was used.
void TcpSender::note_use(bool limited, Time now) {
  const std::int64_t out = next_ - acknowledged_;
  if (limited || acknowledged_ >= use_.round_end || (!use_.limited && out > use_.most)) {
    use_.limited = limited;
    use_.most = out;
    use_.round_end = next_;
  }
  use_.most_since_full = std::max({use_.most_since_full, out, first_window});
  if (!uses_window()) {
    if (!rules_->restart_after_idle || now - use_.full_at < timeout()) return;
    if (phase_ == Phase::open && use_.most_since_full < cubic_.window && written_ == next_) {
      keep_threshold_near_window();
      cubic_.window = (cubic_.window + use_.most_since_full) / 2;
    }
  }
  use_.full_at = now;
  use_.most_since_full = 0;
}

void TcpSender::keep_threshold_near_window() {
  cubic_.threshold = std::max(cubic_.threshold, cubic_.window / 2 + cubic_.window / 4);
}

void TcpSender::hear(Acknowledgement acknowledgement, int count, TcpReceiver& receiver, Time now) {
  if (acknowledgement.packets <= settled_) return;
  const bool probed = probe_ >= settled_;
  News news = settle(acknowledgement.packets, receiver);
  news.advanced = acknowledgement.segments > acknowledged_;
  acknowledged_ = acknowledgement.segments;
  while (!short_.empty() && short_.front().segment < acknowledged_) short_.pop();
  timeouts_ = 0;
  round_trip_.add(now - (probed ? news.last_sent : news.first_sent), acknowledged_, next_);
  cubic_.measure(now, now - news.last_sent, count, acknowledged_, next_);
  change_phase(news, now);
  // Only needless probes can be left, and no timer would ever tell that they were lost.
  if (acknowledged_ == next_) written_off_ = packets_;
  if (phase_ == Phase::recovering) {
    pace_recovery(news);
  } else if (news.advanced && uses_window()) {
    cubic_.grow(now, news.delivered);
  }
  if (news.advanced) timeout_at_ = acknowledged_ < next_ ? after(now, timeout()) : never;
  arm_probe(now);
}

// Learns the fate of each packet before `packets`.
TcpSender::News TcpSender::settle(std::int64_t packets, TcpReceiver& receiver) {
  News news;
  Fifo<std::int64_t>& missed = receiver.missed();
  while (settled_ < packets) {
    const Flight& flight = flights_.front();
    const std::int64_t end = std::min(flight.packet + flight.count, packets);
    std::int64_t delivered = end - settled_;
    for (; !missed.empty() && missed.front() < end; missed.pop()) {
      const std::int64_t segment = flight.segment + missed.front() - flight.packet;
      // A probe may have stood in for it, and a probe's segment is also in another packet.
      if (!receiver.has(segment) && (lost_.empty() || lost_.top() != segment)) lost_.push(segment);
      --delivered;
      ++news.lost;
    }
    if (delivered > 0) news.first_sent = std::min(news.first_sent, flight.sent);
    news.last_sent = flight.sent;
    news.delivered += delivered;
    settled_ = end;
    if (end == flight.packet + flight.count) flights_.pop();
  }
  return news;
}

void TcpSender::change_phase(const News& news, Time now) {
  if (phase_ == Phase::timed_out && recovery_.old_threshold > 0 && news.lost == 0) {
    // Only acknowledgements were late or lost, so the timeout is undone (RFC 5682).
    cubic_.window = recovery_.old_window;
    cubic_.threshold = recovery_.old_threshold;
    written_off_ = 0;
    phase_ = Phase::open;
  }
  recovery_.old_threshold = 0;
  if (phase_ == Phase::open && news.lost > 0) {
    phase_ = Phase::doubting;
    early_deadline_ = after(now, round_trip_.least() / 4);
  }
  // Three segments have arrived beyond the gap, or a probe has filled it.
  if (phase_ == Phase::doubting && (beyond_gap() >= 3 || lost_.empty())) begin_recovery();
  if (phase_ < Phase::recovering || acknowledged_ < recovery_.end) return;
  if (phase_ == Phase::recovering) cubic_.window = cubic_.threshold;
  phase_ = Phase::open;
  use_.full_at = now;
  // What was sent during the recovery may have met a loss of its own.
  if (beyond_gap() > 0) begin_recovery();
}

void TcpSender::begin_recovery() {
  phase_ = Phase::recovering;
  recovery_ = {.end = beyond_gap() > 0 ? next_ : acknowledged_, .old_window = cubic_.window};
  early_deadline_ = never;
  cubic_.lower_threshold();
}

void TcpSender::pace_recovery(const News& news) {
  Recovery& r = recovery_;
  r.delivered += news.delivered;
  const std::int64_t room = cubic_.threshold - in_flight();
  const std::int64_t extra = news.advanced && news.lost == 0 ? news.delivered : 0;
  const std::int64_t allowed =
      room < 0 ? (cubic_.threshold * r.delivered + r.old_window - 1) / r.old_window - r.sent
               : std::min(room, std::max(r.delivered - r.sent, news.delivered) + extra);
  cubic_.window = in_flight() + std::max<std::int64_t>(allowed, r.sent == 0 ? 1 : 0);
}

std::optional<Train> TcpSender::expire(Time now) {
  const bool early = std::exchange(early_deadline_, never) <= now;
  if (early && phase_ == Phase::doubting) {
    begin_recovery();
    pace_recovery({.delivered = 1});
    return std::nullopt;
  }
  if (!early) time_out();
  probe_ = packets_;
  timeout_at_ = after(now, timeout());
  if (!early) return send(acknowledged_, 1, now);
  const bool has_new = next_ < std::min(written_, acknowledged_ + rules_->window);
  return send(has_new ? next_ : next_ - 1, 1, now);
}

void TcpSender::time_out() {
  if (phase_ != Phase::recovering && timeouts_ == 0) {
    recovery_ = {.old_window = cubic_.window,
                 .old_threshold = phase_ == Phase::open ? cubic_.threshold : 0};
    cubic_.lower_threshold();
  }
  if (!lost_.empty() && lost_.top() == acknowledged_) lost_.pop();
  phase_ = Phase::timed_out;
  recovery_.end = next_;
  written_off_ = packets_;
  cubic_.window = 1;
  cubic_.forget();
  round_trip_.back_off();
  ++timeouts_;
}

}  // namespace consensim
