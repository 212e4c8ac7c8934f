#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <consensim/report/brevity.hpp>
#include <consensim/report/note_tally.hpp>

namespace consensim::report {

void NoteTally::add(int method, std::string_view notes) {
  constexpr std::string_view separator = " | ";
  ++runs_[method];
  for (std::size_t start = 0; start < notes.size();) {
    const std::size_t end = std::min(notes.find(separator, start), notes.size());
    count(method, shortened(notes.substr(start, end - start), most::sentence_bytes));
    start = end + separator.size();
  }
}

void NoteTally::count(int method, std::string text) {
  constexpr std::size_t most_notes = 20;
  const auto known = std::ranges::find_if(
      entries_, [&](const Entry& entry) { return entry.method == method && entry.text == text; });
  if (known != entries_.end()) {
    ++known->runs;
  } else if (entries_.size() < most_notes) {
    entries_.push_back({method, std::move(text)});
  }
}

Notes NoteTally::lines(const std::vector<std::string>& labels) const {
  Notes lines;
  for (const auto& [method, text, runs] : entries_) {
    const std::int64_t all = runs_.at(method);
    lines.push_back(fmt::format("{}{}: {}", shortened(labels[method]),
                                all > 1 ? fmt::format(" ({} of {} runs)", runs, all) : "", text));
  }
  return lines;
}

}  // namespace consensim::report
