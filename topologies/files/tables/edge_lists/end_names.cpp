#include <algorithm>
#include <map>
#include <optional>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/tables/edge_lists/end_names.hpp>

namespace consensim {
namespace {

using WordPair = std::array<std::string_view, 2>;

constexpr WordPair plain_words{"source src from origin sender nodea",
                               "target dst dest to destination receiver nodeb"};
constexpr WordPair side_words{"source src from origin sender tx start head",
                              "target dst dest to destination receiver rx end tail"};

// In lower case: "srcIP", "src_ip" and "srcip" are all "src" and "ip", and "host1" is two words
// too.
std::vector<std::string> words_of(std::string_view name) {
  std::string spaced;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const char letter = name[i];
    const bool after_small = i > 0 && name[i - 1] >= 'a' && name[i - 1] <= 'z';
    if ((after_small && letter >= 'A' && letter <= 'Z') ||
        (i > 0 && is_digit(letter) != is_digit(name[i - 1])) ||
        (i == 3 && is_among(name.substr(0, 3), "src dst"))) {
      spaced += ' ';
    }
    spaced += std::string_view("_-.:/").find(letter) != std::string_view::npos ? ' ' : letter;
  }
  std::vector<std::string> words;
  for (std::string_view rest = spaced; !trim(rest).empty();) {
    words.push_back(lower_case(take_word(rest)));
  }
  return words;
}

// One end of a link, and what the name says besides.
struct HalfOfPair {
  std::size_t side;
  Pairing by;
  std::string rest;
};

std::optional<HalfOfPair> half_of_pair(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  const auto without = [&](std::size_t at) {
    std::string rest;
    for (std::size_t i = 0; i < words.size(); ++i) rest += i != at ? words[i] : "";
    return rest;
  };
  if (words.empty() || names_a_time(name)) return std::nullopt;
  const std::size_t last = words.size() - 1;
  for (const std::size_t side : {0, 1}) {
    for (const std::size_t at : {std::size_t{0}, last}) {
      if (is_among(words[at], side_words[side])) return {{side, Pairing::sided, without(at)}};
    }
  }
  if (last == 0 || !is_among(words[last], "1 2 a b") || !is_text(without(last)))
    return std::nullopt;
  return {{is_among(words[last], "1 a") ? 0U : 1U, Pairing::numbered, without(last)}};
}

std::optional<Ends> plain_pair(const std::vector<std::string>& names) {
  const auto find = [&](std::string_view known) -> std::size_t {
    const auto is_known = [&](std::string_view name) { return is_among(stem_of(name), known); };
    return std::ranges::find_if(names, is_known) - names.begin();
  };
  for (const WordPair& words : {plain_words, WordPair{"u", "v"}}) {
    const Ends ends{find(words[0]), find(words[1])};
    if (std::max(ends[0], ends[1]) < names.size()) return ends;
  }
  return std::nullopt;
}

}  // namespace

std::string stem_of(std::string_view name) {
  std::string stem = lower_case(name);
  std::erase_if(stem, [](char letter) { return letter == ' ' || letter == '_' || letter == '-'; });
  for (const std::string_view ending : {"id", "name", "node"}) {
    if (stem.size() > ending.size() && stem.ends_with(ending)) {
      stem.resize(stem.size() - ending.size());
    }
  }
  return stem;
}

std::vector<NamedEnds> paired_columns(const std::vector<std::string>& names) {
  if (const std::optional<Ends> ends = plain_pair(names)) return {{*ends, Pairing::plain}};
  std::map<std::pair<Pairing, std::string>, std::array<std::optional<std::size_t>, 2>> halves;
  std::array<std::vector<std::size_t>, 2> sided;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const std::optional<HalfOfPair> half = half_of_pair(names[column]);
    if (!half) continue;
    std::optional<std::size_t>& slot = halves[{half->by, half->rest}][half->side];
    slot = slot.value_or(column);
    if (half->by == Pairing::sided) sided[half->side].push_back(column);
  }
  if (sided[0].size() == 1 && sided[1].size() == 1) {
    halves.erase(halves.begin(), halves.lower_bound({Pairing::numbered, ""}));
    halves[{Pairing::sided, ""}] = {sided[0][0], sided[1][0]};
  }
  std::vector<NamedEnds> pairs;
  for (const auto& [key, ends] : halves) {
    if (ends[0] && ends[1]) pairs.push_back({{*ends[0], *ends[1]}, key.first});
  }
  std::ranges::sort(pairs, {}, &NamedEnds::ends);
  return pairs;
}

bool names_a_side(std::string_view name) {
  const std::optional<HalfOfPair> half = half_of_pair(name);
  return half && half->by == Pairing::sided;
}

bool names_a_time(std::string_view name) {
  return std::ranges::any_of(words_of(name), [](const std::string& word) {
    return is_among(word, "time timestamp ts date datetime epoch");
  });
}

bool names_links(const std::vector<std::string>& names) {
  return std::ranges::any_of(paired_columns(names), [&](const NamedEnds& pair) {
    if (pair.by != Pairing::numbered) return true;
    // MATLAB names the columns of a matrix A1, A2, A3.
    const bool goes_on =
        names.size() > 2 && names[2] == names[0].substr(0, names[0].size() - 1) + '3';
    return pair.ends == Ends{0, 1} && names[0].ends_with('1') && !goes_on;
  });
}

}  // namespace consensim
