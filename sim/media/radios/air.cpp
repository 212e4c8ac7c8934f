#include <consensim/sim/media/radios/air.hpp>

namespace consensim {

Air::Air(const MediumContext& context, const Radio& radio, Outgoing& outgoing,
         Interference interference)
    : topology_(context.setup.topology),
      radio_(radio),
      outgoing_(outgoing),
      outcomes_(*context.outcomes),
      interference_(interference),
      random_(context.setup.noise("interference")),
      ears_(topology_.nodes()),
      signals_(topology_.nodes()) {}

Time Air::start(NodeId node, Time now, Time duration, std::int64_t bits, const Try& message) {
  const Time planned = after(now, duration);
  const Time end = std::min(planned, outgoing_.up_until(node, now));
  signals_[node] = {message, now, bits, end < planned};
  deafen(node, end);
  const bool needs_quiet = interference_.detection > 0;
  radio_.for_each_hearer(topology_, node, [&](NodeId other) {
    Ear& ear = ears_[other];
    count_harm(ear, now);
    if (ear.busy_until < now) ear.busy_since = now;
    ear.busy_until = std::max(ear.busy_until, end);
    ++ear.signals;
    if (ear.holds != nobody) {
      if (needs_quiet && now - signals_[ear.holds].start < interference_.detection)
        ear.holds = nobody;
    } else if (now >= ear.deaf_until && !(needs_quiet && ear.signals > 1) &&
               outgoing_.up_until(other, now) >= end) {
      ear.holds = node;
      ear.harm = 0;
    }
  });
  return end;
}

}  // namespace consensim
