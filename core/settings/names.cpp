#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

char lower(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

// Insertions, deletions, replacements and swaps of neighbouring letters.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1), previous(b.size() + 1), row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replace = previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, replace});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

const std::string* nearest(std::string_view name, const std::vector<std::string>& names) {
  const std::string typed = lower_case(name.substr(0, 100));
  const std::string* best = nullptr;
  std::size_t best_distance = std::max<std::size_t>(2, typed.size() / 3) + 1;
  for (const std::string& candidate : names) {
    const std::string known = lower_case(std::string_view(candidate).substr(0, 100));
    std::size_t distance = edit_distance(typed, known);
    if (distance >= typed.size()) continue;
    if (typed.size() >= 3 && known.starts_with(typed)) {
      distance = std::min<std::size_t>(distance, 2);
    }
    if (distance < best_distance) {
      best = &candidate;
      best_distance = distance;
    }
  }
  return best;
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    text.remove_suffix(text.size() - (text.find_last_not_of(blanks) + 1));
    for (const std::string_view no_break : {"\u00a0", "\u202f"}) {
      if (text.starts_with(no_break)) text.remove_prefix(no_break.size());
      if (text.ends_with(no_break)) text.remove_suffix(no_break.size());
    }
  }
  return text;
}

std::string_view whole_characters(std::string_view text, std::size_t bytes) {
  while (bytes > 0 && bytes < text.size() && (text[bytes] & 0xc0) == 0x80) --bytes;
  return text.substr(0, bytes);
}

std::string lower_case(std::string_view text) {
  std::string lowered(text);
  std::ranges::transform(lowered, lowered.begin(), lower);
  return lowered;
}

bool same_name(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lower, lower);
}

std::string member_place(std::string_view place, std::string_view key) {
  return place.empty() ? std::string(key) : fmt::format("{}.{}", place, key);
}

std::string list_of(const std::vector<std::string>& names, std::string_view last_word) {
  constexpr std::size_t most = 40;
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i == most) return fmt::format("{} {} {} more", text, last_word, names.size() - most);
    if (i > 0) text += i + 1 == names.size() ? fmt::format(" {} ", last_word) : ", ";
    text += names[i];
  }
  return text;
}

std::string suggest(std::string_view name, const std::vector<std::string>& names) {
  if (names.empty()) return "none is allowed here";
  const std::string* guess = nearest(name, names);
  if (guess == nullptr) return "allowed: " + list_of(names);
  return fmt::format("did you mean \"{}\"? Allowed: {}", *guess, list_of(names));
}

}  // namespace consensim
