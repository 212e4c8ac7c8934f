#include <algorithm>
#include <array>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/tables/commonest.hpp>
#include <consensim/core/data/tables/separator.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

struct NamedSeparator {
  char separator;
  std::string_view name;
};

constexpr auto named_separators = std::to_array<NamedSeparator>({{',', "comma"},
                                                                 {';', "semicolon"},
                                                                 {'\t', "tab"},
                                                                 {'|', "bar"},
                                                                 {any_blanks, "space"},
                                                                 {arrows, "arrow"},
                                                                 {markdown_bars, "markdown"},
                                                                 {no_separator, "none"}});

// The line up to any {dictionary} or remark, with a letter in place of a tuple or of what is in
// quotes.
std::string outline_of(std::string_view line) {
  std::string outline;
  bool quoted = false;
  for (line = line.substr(0, line.find(" # ")); !line.empty();) {
    if (line.front() == '{' && !quoted) break;
    if (line.front() == '"') quoted = !quoted;
    const bool starts_cell =
        outline.empty() || std::string_view(" \t,;|").find(outline.back()) != std::string::npos;
    const std::size_t tuple = starts_cell && !quoted ? tuple_size(line) : 0;
    outline += quoted || tuple > 0 ? 'q' : line.front();
    line.remove_prefix(std::max<std::size_t>(tuple, 1));
  }
  return std::string(trim(outline));
}

std::vector<std::string_view> voters_in(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty() && lines.size() < sample_rows) {
    const std::string_view line = take_line(text);
    const bool blank = line.find_first_not_of(" \t,;") == std::string_view::npos;
    if (!blank && !is_comment(line)) lines.push_back(line);
  }
  return lines;
}

// Whether the line is words between blanks, and its commas all decimal: "7 21,5 23".
bool has_decimal_commas(std::string_view line) {
  int words = 0;
  bool all_numbers = true;
  for (std::string_view word; !(word = take_word(line)).empty(); ++words) {
    if (is_number(word)) continue;
    if (word.find(',') != std::string_view::npos) return false;
    all_numbers = false;
  }
  return words >= (all_numbers ? 2 : 3);
}

// Whether a space stands between two numbers, as in "1 2<tab>0.5".
bool has_spaced_numbers(std::string_view line) {
  const std::string_view first = take_word(line);
  const std::string_view gap = line.substr(0, line.find_first_not_of(" \t"));
  return gap.find('\t') == std::string_view::npos && is_number(first) && is_number(take_word(line));
}

}  // namespace

char separator_of(std::string_view line) {
  const std::string outline = outline_of(line);
  const auto has = [&](std::string_view part) { return outline.find(part) != std::string::npos; };
  if (has("\t") && !has(",\t") && !has(";\t")) {
    return has_spaced_numbers(outline) ? any_blanks : '\t';
  }
  // MATLAB and C end a row with one.
  const bool ends_row = outline.find(';') + 1 == outline.size() && !has(",");
  if (ends_row && outline.find_first_not_of("0123456789.+-/e ;") == std::string::npos && has(" "))
    return any_blanks;
  if (has(";")) return ';';
  if (has(",") && !has_decimal_commas(outline)) return ',';
  if (has("|")) return '|';
  return has(" ") ? any_blanks : no_separator;
}

char likeliest_separator(std::string_view text) {
  const std::vector<std::string_view> lines = voters_in(text);
  std::vector<char> votes(lines.size());
  std::ranges::transform(lines, votes.begin(), separator_of);
  const auto has_bar = [](std::string_view line) { return line.find('|') != std::string::npos; };
  if (std::ranges::any_of(lines, is_rule) && std::ranges::count_if(lines, has_bar) > 1) {
    return markdown_bars;
  }
  return votes.empty() ? no_separator : commonest(votes);
}

std::vector<char> rival_separators(std::string_view text, char likeliest) {
  std::vector<std::string> outlines;
  for (const std::string_view line : voters_in(text)) outlines.push_back(outline_of(line));
  std::vector<char> rivals;
  for (const char separator : {'\t', ';', ',', '|', any_blanks, arrows}) {
    const auto count = std::ranges::count_if(outlines, [&](const std::string& outline) {
      return separator == arrows ? find_arrow(outline).size > 0
                                 : outline.find(separator) != std::string::npos;
    });
    const bool common = count > 0 && 2 * count >= std::ssize(outlines);
    if (common && separator != likeliest && likeliest != markdown_bars) rivals.push_back(separator);
  }
  return rivals;
}

bool has_loose_separator(std::string_view cell) {
  return !cell.empty() &&
         (cell.find_first_of(",;|") == 0 || cell.find_last_of(",;|") == cell.size() - 1);
}

std::string separator_name(char separator) {
  const auto named = std::ranges::find(named_separators, separator, &NamedSeparator::separator);
  return named != named_separators.end() ? std::string(named->name) : std::string(1, separator);
}

char read_separator(const Settings& setting) {
  const std::string& text = setting.text();
  std::vector<std::string> names;
  for (const auto& [separator, name] : named_separators) {
    if (same_name(text, name) || same_name(text, std::string(name) + "s")) return separator;
    names.emplace_back(name);
  }
  if (text == "\t" || text == "\\t") return '\t';
  if (text.size() == 1 && text[0] >= ' ' && text[0] != '"' && !is_digit(text[0])) return text[0];
  setting.refuse("expected one character, or " + list_of(names));
}

}  // namespace consensim
