#include <algorithm>

#include <consensim/study/output/counted_notes.hpp>

namespace consensim {

void CountedNotes::add(std::int64_t algorithm, const std::string& text) {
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

}  // namespace consensim
