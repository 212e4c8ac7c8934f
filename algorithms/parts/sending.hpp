// Rules for what to send, which a base method is composed with.
#pragma once

#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {

struct SendAlways {
  explicit SendAlways(const Settings& /*settings*/) {}

  CONSENSIM_INLINE void operator()(Sender& node, Vector x) const { node.broadcast(x); }
};

// Stays silent until the value has moved by the threshold.
struct SendCensored {
  explicit SendCensored(const Settings& settings) : threshold(settings["threshold"]) {}

  CONSENSIM_INLINE bool due(const Sender& node, ConstVector x) const {
    return !(norm(x - node.sent()) < threshold(node.iteration()));
  }

  CONSENSIM_INLINE void operator()(Sender& node, Vector x) const {
    if (due(node, x)) node.broadcast(x);
  }

  Schedule threshold;
};

}  // namespace consensim
