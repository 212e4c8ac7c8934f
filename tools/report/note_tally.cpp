#include <algorithm>

#include <fmt/format.h>

#include <consensim/report/brevity.hpp>
#include <consensim/report/note_tally.hpp>

namespace consensim::report {

void NoteTally::add(int method, std::string_view notes) {
  ++runs_[method];
  for (std::size_t start = 0; start < notes.size();) {
    const std::size_t end = std::min(notes.find(note_separator, start), notes.size());
    notes_.add(method, shortened(notes.substr(start, end - start), most::sentence_bytes));
    start = end + note_separator.size();
  }
}

Notes NoteTally::lines(const std::vector<std::string>& labels) const {
  Notes lines;
  for (const auto& [method, text, runs] : notes_.first) {
    const std::int64_t all = runs_.at(method);
    lines.push_back(fmt::format("{}{}: {}", shortened(labels[method]),
                                all > 1 ? fmt::format(" ({} of {} runs)", runs, all) : "", text));
  }
  return lines;
}

}  // namespace consensim::report
