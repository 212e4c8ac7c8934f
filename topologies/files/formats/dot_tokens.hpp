// Cuts DOT text into tokens, one at a time: a name, or else a mark such as "{" or "--".
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {

class DotTokens {
 public:
  DotTokens(std::string_view text, const std::string& source) : rest_(text), source_(&source) {
    advance();
  }

  bool at_end() const { return !is_name_ && token_.empty(); }
  bool is_name() const { return is_name_; }
  // Whether it is this mark, or this word without quotes.
  bool is(std::string_view word) const { return !quoted_ && same_name(token_, word); }
  std::int64_t line() const { return line_; }

  bool take(std::string_view word) {
    const bool found = is(word);
    if (found) advance();
    return found;
  }

  void require(std::string_view word) {
    if (!take(word)) refuse_token(in_quotes(word));
  }

  std::string take_name() {
    if (!is_name_) refuse_token("a name");
    std::string name = token_;
    for (advance(); take("+"); advance()) name += token_;
    return name;
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(place_of(*source_, line_), cause);
  }

 private:
  [[noreturn]] void refuse_token(const std::string& wanted) const;
  std::string_view cut(std::size_t size);
  void skip_comments();
  void advance();
  void cut_quoted();
  void cut_html();

  std::string_view rest_;
  const std::string* source_;
  std::int64_t line_ = 1;
  std::string token_;
  bool is_name_ = false;
  bool quoted_ = false;
};

}  // namespace consensim
