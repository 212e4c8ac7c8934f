// What a node has computed. The same on every processor and engine.
#pragma once

#include <cstdint>

namespace consensim {

struct Work {
  std::int64_t gradient_rows = 0;  // rows of data read for gradients, not those inside solves
  std::int64_t solves = 0;
  std::int64_t flops = 0;

  Work& operator+=(const Work& more) {
    gradient_rows += more.gradient_rows;
    solves += more.solves;
    flops += more.flops;
    return *this;
  }
  bool operator==(const Work&) const = default;
};

}  // namespace consensim
