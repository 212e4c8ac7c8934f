#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/topologies/files/formats/dot_tokens.hpp>

namespace consensim {

void DotTokens::refuse_token(const std::string& wanted) const {
  refuse(fmt::format("not valid DOT: there is {} where {} should be",
                     at_end() ? "the end" : in_quotes(token_), wanted));
}

std::string_view DotTokens::cut(std::size_t size) {
  const std::string_view piece = rest_.substr(0, size);
  rest_.remove_prefix(piece.size());
  line_ += std::ranges::count(piece, '\n');
  return piece;
}

void DotTokens::skip_comments() {
  while (true) {
    cut(rest_.find_first_not_of(" \t\n"));
    if (rest_.starts_with("//") || rest_.starts_with('#')) {
      cut(rest_.find('\n'));
    } else if (rest_.starts_with("/*")) {
      cut(std::min(rest_.find("*/", 2), rest_.size()) + 2);
    } else {
      return;
    }
  }
}

void DotTokens::advance() {
  const auto in_word = [](char letter) {
    return is_digit(letter) || letter == '_' || letter == '.' || (letter & 0x80) != 0 ||
           ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z');
  };
  skip_comments();
  token_.clear();
  is_name_ = quoted_ = rest_.starts_with('"') || rest_.starts_with('<');
  if (quoted_) return rest_.front() == '"' ? cut_quoted() : cut_html();
  const std::size_t sign = rest_.starts_with('-') ? 1 : 0;
  std::size_t size = std::find_if_not(rest_.begin() + sign, rest_.end(), in_word) - rest_.begin();
  is_name_ = size > sign;
  if (!is_name_) size = rest_.starts_with("--") || rest_.starts_with("->") ? 2 : 1;
  token_ = cut(size);
}

void DotTokens::cut_quoted() {
  for (cut(1); !rest_.starts_with('"');) {
    if (rest_.empty()) refuse("a quote is never closed");
    if (rest_.starts_with("\\\n")) {
      cut(2);
    } else {
      if (rest_.starts_with("\\\"") || rest_.starts_with("\\\\")) cut(1);
      token_ += cut(1);
    }
  }
  cut(1);
}

void DotTokens::cut_html() {
  std::size_t size = 1;
  for (int depth = 1; depth > 0; ++size) {
    if (size == rest_.size()) refuse("a < is never closed");
    depth += rest_[size] == '<' ? 1 : (rest_[size] == '>' ? -1 : 0);
  }
  token_ = cut(size).substr(1, size - 2);
}

}  // namespace consensim
