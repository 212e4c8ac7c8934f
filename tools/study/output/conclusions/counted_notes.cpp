#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/settings/names.hpp>
#include <consensim/study/output/amounts.hpp>
#include <consensim/study/output/conclusions/counted_notes.hpp>
#include <consensim/study/store/known_notes.hpp>

namespace consensim {
namespace {

// The tuner's note on loss names a parameter, which would make it another note for each method.
std::string in_general(const std::string& note) {
  if (!note.starts_with(known_notes::hidden_bias_start)) return note;
  return "loss biases or upsets the method, and the tuner hid that with parameters that make it "
         "slow; runs.csv names them";
}

}  // namespace

void CountedNotes::add(std::int64_t algorithm, const Notes& notes) {
  ++runs[algorithm];
  Notes texts;
  for (const std::string& note : notes) {
    std::string text = in_general(note);
    if (std::ranges::count(texts, text) == 0) texts.push_back(std::move(text));
  }
  for (const std::string& text : texts) {
    const auto known = std::ranges::find(first, text, &CountedNote::text);
    if (known != first.end()) {
      ++known->runs[algorithm];
    } else if (first.size() < most) {
      first.push_back({text, {{algorithm, 1}}});
    } else {
      ++others;
    }
  }
}

Notes CountedNotes::lines(const std::vector<std::string>& labels) const {
  Notes lines;
  for (const CountedNote& note : first) {
    std::vector<std::string> names;
    std::int64_t count = 0;
    std::int64_t all = 0;
    for (const auto& [algorithm, own] : note.runs) {
      names.push_back(labels[algorithm]);
      count += own;
      all += runs.at(algorithm);
    }
    const std::string share = fmt::format(" ({} of {})", with_commas(count), counted(all, "run"));
    lines.push_back(fmt::format("{}{}: {}", list_of(names, "and"),
                                all > std::ssize(names) ? share : "", note.text));
  }
  if (others > 0) lines.push_back(fmt::format("runs.csv has {}", counted(others, "more note")));
  return lines;
}

}  // namespace consensim
