// What a result folder of this or an earlier release says of its study.
#pragma once

#include <filesystem>

#include <consensim/report/runs.hpp>
#include <consensim/study/output/conclusions/answer.hpp>

namespace consensim::report {

struct StoredStudy {
  Value scenario;
  bool partial = false;  // it has not ended
  Notes omitted;         // what did not fit
  Runs runs;
  Answer answer;
  Notes caveats;  // as they are shown
};

StoredStudy read_study(const std::filesystem::path& folder);

}  // namespace consensim::report
