#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {

std::string place_of(const std::string& source, std::int64_t line) {
  return line > 0 ? fmt::format("{}, line {}", source, line) : source;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string shown(whole_characters(text, longest));
  for (char& letter : shown) {
    if (static_cast<unsigned char>(letter) < ' ') letter = ' ';
  }
  return fmt::format("\"{}{}\"", shown, shown.size() < text.size() ? "..." : "");
}

std::string count_of(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string list_first(std::size_t most, std::size_t count,
                       const std::function<std::string(std::size_t)>& name) {
  std::vector<std::string> shown;
  for (std::size_t i = 0; i < count && i < most; ++i) shown.push_back(name(i));
  if (count > most) shown.push_back(fmt::format("{} more", count - most));
  return list_of(shown, "and");
}

}  // namespace consensim
