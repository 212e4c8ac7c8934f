#include <algorithm>

#include <fmt/format.h>

#include <consensim/study/output/amounts.hpp>
#include <consensim/study/output/counted_notes.hpp>

namespace consensim {

void CountedNotes::add(std::int64_t algorithm, const Notes& notes) {
  ++runs[algorithm];
  for (const std::string& text : notes) {
    const auto known = std::ranges::find_if(first, [&](const CountedNote& note) {
      return note.algorithm == algorithm && note.text == text;
    });
    if (known != first.end()) {
      ++known->runs;
    } else if (first.size() < most) {
      first.push_back({algorithm, text, 1});
    } else {
      ++others;
    }
  }
}

Notes CountedNotes::lines(const std::vector<std::string>& labels) const {
  Notes lines;
  for (const auto& [algorithm, text, count] : first) {
    const std::int64_t all = runs.at(algorithm);
    const std::string share = fmt::format(" ({} of {})", with_commas(count), counted(all, "run"));
    lines.push_back(fmt::format("{}{}: {}", labels[algorithm], all > 1 ? share : "", text));
  }
  return lines;
}

}  // namespace consensim
