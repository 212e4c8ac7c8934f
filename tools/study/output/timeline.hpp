// A run's timeline in the Chrome trace format, which Perfetto opens.
#pragma once

#include <string>

#include <consensim/study/store/record.hpp>

namespace consensim {

// Each node is a process. Spans that overlap lie on separate tracks, since the format would read
// them as nested.
std::string chrome_trace(const RunRecord& record);

}  // namespace consensim
