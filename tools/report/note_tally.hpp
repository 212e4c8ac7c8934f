// The `notes` of runs.csv, each once for a method, with how many of its runs have it.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/error.hpp>

namespace consensim::report {

class NoteTally {
 public:
  // Counts one run, which may have no notes.
  void add(int method, std::string_view notes);
  // The first few, in the order in which they came.
  Notes lines(const std::vector<std::string>& labels) const;

 private:
  struct Entry {
    int method;
    std::string text;
    std::int64_t runs = 1;
  };

  void count(int method, std::string text);

  std::vector<Entry> entries_;
  std::map<int, std::int64_t> runs_;  // by method
};

}  // namespace consensim::report
