// Something that is to happen at a simulated time.
#pragma once

#include <cstdint>

#include <consensim/core/time.hpp>

namespace consensim {

struct Event {
  enum class Kind : std::uint32_t {
    timer,     // node `subject` is due to compute
    computed,  // node `subject` has finished computing
    worked,    // node `subject`, on the event loop, has finished the work of a call
    arrival,   // `parcel` has reached the far end of link `subject`
    returned,  // node `subject` is back, without its state
    retry,     // `parcel` is due to be tried again on link `subject`
    medium     // the medium has asked to be woken
  };

  Time time = 0;
  Kind kind = Kind::timer;
  std::uint32_t subject = 0;
  std::uint32_t parcel = 0;
  std::uint32_t attempt = 0;  // from 0; or how often the node had restarted

  bool in_transport() const { return kind >= Kind::retry; }
};

}  // namespace consensim
