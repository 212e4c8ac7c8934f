// The runs' notes, each once for an algorithm, with how many runs have it.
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
  std::int64_t algorithm = 0;
  std::string text;
  std::int64_t runs = 0;
};

struct CountedNotes {
  static constexpr std::size_t most = 20;

  std::vector<CountedNote> first;  // in the order in which they came
  std::int64_t others = 0;
  std::map<std::int64_t, std::int64_t> runs;  // by algorithm

  // Counts one run, which may have no notes.
  void add(std::int64_t algorithm, const Notes& notes);
  Notes lines(const std::vector<std::string>& labels) const;
};

}  // namespace consensim
