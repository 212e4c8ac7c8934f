// The `notes` of runs.csv, each once for a method, with how many of its runs have it.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/study/output/counted_notes.hpp>

namespace consensim::report {

class NoteTally {
 public:
  // Counts one run, which may have no notes.
  void add(int method, std::string_view notes);
  // The first few, in the order in which they came.
  Notes lines(const std::vector<std::string>& labels) const;

 private:
  CountedNotes notes_;
  std::map<std::int64_t, std::int64_t> runs_;  // by method
};

}  // namespace consensim::report
