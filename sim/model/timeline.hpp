// Keeps the first spans of a run, as many as the Recording asks for.
#pragma once

#include <vector>

#include <consensim/sim/model/run.hpp>

namespace consensim {

class Timeline {
 public:
  explicit Timeline(const Recording& recording) : room_(recording.events) {}

  bool has_room() const { return room_ > 0; }
  void add(const Span& span) {
    spans_.push_back(span);
    --room_;
  }
  std::vector<Span> take() { return std::move(spans_); }

 private:
  std::int64_t room_;
  std::vector<Span> spans_;
};

}  // namespace consensim
