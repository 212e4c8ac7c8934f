#include <cmath>

#include <consensim/core/numbers/math.hpp>
#include <consensim/sim/media/tcp/cubic.hpp>

namespace consensim {
namespace {

constexpr double cubic_decrease = 717.0 / 1024;
constexpr double cubic_scale = 410.0 / 1024;

}  // namespace

void Cubic::measure(Time now, Time delay, int count, std::int64_t acknowledged, std::int64_t next) {
  Memory& m = memory_;
  // Queues are still full just after a recovery.
  if (m.epoch != never && now - m.epoch < 1000 * millisecond) return;
  m.least_delay = std::min(m.least_delay, delay);
  if (m.found || !in_slow_start()) return;
  if (acknowledged > m.round_end) {
    m.round_end = next;
    m.round_start = m.last_close = now;
    m.round_delay = never;
    m.samples = 0;
  }
  m.found = window >= 16 && link_seems_full(now, delay, count);
  if (m.found) threshold = window;
}

// HyStart's two tests: acknowledgements have come closely for half a round trip, or even the
// quickest of this round trip has met a queue.
bool Cubic::link_seems_full(Time now, Time delay, int count) {
  Memory& m = memory_;
  if (now - m.last_close <= 2 * millisecond * count) {
    m.last_close = now;
    if (now - m.round_start > (m.least_delay + millisecond) / 2) return true;
  }
  m.round_delay = std::min(m.round_delay, delay);
  m.samples += count;
  const Time allowed = std::clamp(m.least_delay / 8, 4 * millisecond, 16 * millisecond);
  return m.samples > 8 && m.round_delay - m.least_delay > allowed;
}

void Cubic::grow(Time now, std::int64_t delivered) {
  if (in_slow_start()) {
    const std::int64_t step = std::min(delivered, threshold - window);
    window += step;
    delivered -= step;
  }
  if (delivered == 0) return;
  credit_ += static_cast<double>(delivered) / packets_for_one_more(now, delivered);
  const auto whole = static_cast<std::int64_t>(credit_);
  window += whole;
  credit_ -= static_cast<double>(whole);
}

double Cubic::packets_for_one_more(Time now, std::int64_t delivered) {
  Memory& m = memory_;
  const auto size = static_cast<double>(window);
  if (m.epoch == never) {
    m.epoch = now;
    m.reno = size;
    m.origin = std::max(m.peak, size);
    m.seconds_to_origin = m.peak > size ? math::pow((m.peak - size) / cubic_scale, 1.0 / 3) : 0;
  }
  const Time ahead = after(now - m.epoch, m.least_delay == never ? 0 : m.least_delay);
  const double t = 1e-9 * static_cast<double>(ahead) - m.seconds_to_origin;
  m.reno += 3 * (1 - cubic_decrease) / (1 + cubic_decrease) * static_cast<double>(delivered) / size;
  const double target =
      std::max(m.origin + std::trunc(cubic_scale * t * t * t), std::floor(m.reno));
  const double packets = target > size ? size / (target - size) : 100 * size;
  // Until the first loss, the window grows by at least 5% in a round trip.
  return std::max(m.peak == 0 ? std::min(packets, 20.0) : packets, 2.0);
}

void Cubic::lower_threshold() {
  const auto size = static_cast<double>(window);
  // A connection whose peaks are falling makes way for newer ones.
  memory_.peak = size < memory_.peak ? std::floor(size * (1 + cubic_decrease) / 2) : size;
  memory_.epoch = never;
  threshold = std::max<std::int64_t>(static_cast<std::int64_t>(size * cubic_decrease), 2);
  credit_ = 0;
}

}  // namespace consensim
