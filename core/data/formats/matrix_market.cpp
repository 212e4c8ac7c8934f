#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/formats/matrix_market.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {

// A spoilt banner counts too, or it would pass for a comment above a table.
bool looks_like_matrix_market(std::string_view text) {
  text = trim(text.substr(0, 4096));
  std::string_view line = take_line(text);
  return lower_case(take_word(line)).find("%matrixmarket") != std::string::npos;
}

bool MatrixMarket::Lines::next() {
  while (!rest.empty()) {
    ++number;
    std::string_view line = take_line(rest);
    for (std::string_view& word : words) word = take_word(line);
    if (!words[0].empty() && !words[0].starts_with('%')) return true;
  }
  return false;
}

std::size_t MatrixMarket::Lines::size() const {
  return std::ranges::find(words, "") - words.begin();
}

MatrixMarket::MatrixMarket(std::string_view text, const std::string& source)
    : source_(&source), lines_{text} {
  std::string_view top = trim(text);
  read_banner(take_line(top));
  if (!lines_.next()) refuse("it has no size line and no entries");
  for (Lines ahead = lines_; ahead.next();) ++entries_;
  dense_ ? read_dense_size() : read_sparse_size();
  if (symmetric_ && rows_ != columns_) refuse("a symmetric matrix must be square");
}

void MatrixMarket::refuse(const std::string& cause) const {
  throw InputError(place_of(*source_, line()), cause);
}

void MatrixMarket::read_banner(std::string_view line) {
  // Text that is copied from a web page may have no-break spaces.
  constexpr std::string_view no_break = "\u00a0";
  std::string banner(line.substr(0, 4096));
  for (std::size_t at = 0; (at = banner.find(no_break, at)) != std::string::npos;) {
    banner.replace(at, no_break.size(), " ");
  }
  line = banner;
  if (const std::string_view mark = take_word(line);
      !is_among(mark, "%%MatrixMarket %MatrixMarket")) {
    refuse(fmt::format("it does not start with %%MatrixMarket, but with {}", in_quotes(mark)));
  }
  const auto next_of = [&](std::string_view allowed) {
    const std::string_view word = take_word(line);
    if (!is_among(word, allowed)) {
      refuse(fmt::format("the first line has {} where it should have one of: {}", in_quotes(word),
                         allowed));
    }
    return lower_case(word);
  };
  next_of("matrix");
  dense_ = next_of("coordinate array") == "array";
  has_values_ = next_of("pattern real double integer unsigned-integer") != "pattern";
  symmetric_ = next_of("general symmetric hermitian") != "general";
}

std::uint64_t MatrixMarket::whole(std::size_t word) const {
  const std::optional<std::uint64_t> number = whole_number(lines_.words[word]);
  if (!number) refuse(in_quotes(lines_.words[word]) + " is not a whole number");
  return *number;
}

std::uint64_t MatrixMarket::index(std::size_t word, std::uint64_t size) const {
  const std::uint64_t number = whole(word);
  if (number == 0 || number > size)
    refuse(fmt::format("index {} is not from 1 to {}", number, size));
  return number - 1;
}

void MatrixMarket::read_dense_size() {
  if (lines_.size() != 2) refuse("this should be the size line: the rows and the columns");
  rows_ = whole(0);
  columns_ = whole(1);
  if (std::max(rows_, columns_) > entries_ ||
      entries_ != (symmetric_ ? rows_ * (rows_ + 1) / 2 : rows_ * columns_)) {
    refuse(fmt::format("{} cannot fill a matrix of this size", count_of(entries_, "value")));
  }
}

void MatrixMarket::read_sparse_size() {
  // A size line has three numbers, so a line of two can only be an entry.
  lacks_size_line_ = lines_.size() == 2 && !has_values_;
  if (lacks_size_line_) {
    const Lines first = lines_;
    do {
      rows_ = columns_ = std::max({rows_, whole(0), whole(1)});
    } while (lines_.next());
    lines_ = first;
    ++entries_;
    return;
  }
  if (lines_.size() != 3 || whole_number(lines_.words[2]) != entries_) {
    refuse(
        fmt::format("the size line is missing or wrong, or the file is cut short: this line "
                    "should give the rows, the columns and {}, the number of entries after it",
                    entries_));
  }
  rows_ = whole(0);
  columns_ = whole(1);
}

bool MatrixMarket::next() {
  if (read_ == entries_) return false;
  if (read_ > 0 || !lacks_size_line_) lines_.next();
  if (dense_) {
    if (lines_.size() != 1) refuse("a line should hold one value");
    if (read_ > 0 && ++row_ == rows_) {  // the values come column by column
      ++column_;
      row_ = symmetric_ ? column_ : 0;
    }
  } else {
    const std::size_t words = has_values_ ? 3 : 2;
    if (lines_.size() != words) refuse(fmt::format("an entry should be {} numbers", words));
    row_ = index(0, rows_);
    column_ = index(1, columns_);
  }
  ++read_;
  return true;
}

}  // namespace consensim
