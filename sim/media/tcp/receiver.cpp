#include <algorithm>

#include <consensim/sim/media/tcp/receiver.hpp>

namespace consensim {

bool TcpReceiver::has(std::int64_t segment) const {
  return segment < highest_ && !std::binary_search(holes_.begin(), holes_.end(), segment);
}

// RFC 5681 acknowledges every second packet, and every one that is out of order. Linux adds the
// first 16 after a pause, and a short one, unless it expects a reply to carry those.
int TcpReceiver::take(const Train& train, Time now, Time timeout) {
  const bool whole = train.alive == train.all();
  const bool in_order = whole && holes_.empty() && train.segment == highest_;
  if (whole && train.segment >= highest_) {
    note(train.packet, train.segment, train.count);
  } else {
    for (int i = 0; i < train.count; ++i) {
      if (train.has(i)) note(train.packet + i, train.segment + i, 1);
    }
  }
  if (last_heard_ == never || now - last_heard_ > timeout) quick_ = 16;
  last_heard_ = now;
  owed_ += train.size();
  if (!in_order) return train.size();
  if (replies_) return owed_ / 2;
  const int singly = std::min(quick_, train.count);
  quick_ -= singly;
  return singly + (owed_ - singly + (train.last_bytes < segment_bytes ? 1 : 0)) / 2;
}

// Either new segments, or one that was sent before.
void TcpReceiver::note(std::int64_t packet, std::int64_t segment, int count) {
  for (; packets_ < packet; ++packets_) missed_.push(packets_);
  packets_ += count;
  for (; highest_ < segment; ++highest_) holes_.push(highest_);
  if (segment == highest_) {
    highest_ += count;
    return;
  }
  const auto hole = std::lower_bound(holes_.begin(), holes_.end(), segment);
  if (hole == holes_.end() || *hole != segment) return;
  std::move_backward(holes_.begin(), hole, hole + 1);
  holes_.pop();
}

Acknowledgement TcpReceiver::acknowledge(bool with_data, Time now) {
  if (with_data && last_heard_ != never && now - last_heard_ < ack_delay) replies_ = true;
  owed_ = 0;
  return {complete(), packets_};
}

}  // namespace consensim
