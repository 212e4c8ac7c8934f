// The runs' notes, each once, with the algorithms and the number of runs that have it.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/error.hpp>

namespace consensim {

// Between the notes of one run in runs.csv.
inline constexpr std::string_view note_separator = " | ";

struct CountedNote {
  std::string text;
  std::map<std::int64_t, std::int64_t> runs;  // by algorithm
};

struct CountedNotes {
  static constexpr std::size_t most = 20;

  std::vector<CountedNote> first;  // in the order in which they came
  std::int64_t others = 0;
  std::map<std::int64_t, std::int64_t> runs;  // by algorithm

  // Counts one run, which may have no notes, or one several times.
  void add(std::int64_t algorithm, const Notes& notes);
  // The last says how many were left out, if any were.
  Notes lines(const std::vector<std::string>& labels) const;
};

}  // namespace consensim
