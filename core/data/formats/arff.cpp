// Weka's and OpenML's ARFF: a line for each column, then rows that are dense or {sparse}.
#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/formats/data_columns.hpp>
#include <consensim/core/data/formats/data_file.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/table_text.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

class ArffReader {
 public:
  ArffReader(std::string_view text, const std::string& path)
      : text_(text), all_{.source = path, .from_header = true} {}

  Phrases read(const Settings& data, DatasetBuilder& builder, Notes& notes) {
    read_attributes();
    const DataColumns columns(all_, data, builder, notes);
    if (!builder.takes_words()) refuse_text_columns(columns);
    while (next_line()) {
      rest_.starts_with('{') ? take_sparse_row() : take_dense_row();
      if (!rest_.empty() && !rest_.starts_with('%')) {
        refuse(in_quotes(rest_) + " follows the row's last value; rows cannot have weights");
      }
      add_row(columns, builder);
    }
    return Phrases{"ARFF"} + columns.understood;
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(place_of(all_.source, line_), cause);
  }

  bool next_line() {
    while (!text_.empty()) {
      ++line_;
      rest_ = trim(take_line(text_));
      if (!rest_.empty() && !rest_.starts_with('%')) return true;
    }
    return false;
  }

  // A name or a value, which may be in either kind of quotes, and a comma after it.
  std::string_view take_token() {
    std::string_view token;
    if (rest_.starts_with('\'') || rest_.starts_with('"')) {
      std::size_t end = 1;
      while (end < rest_.size() && rest_[end] != rest_[0]) end += rest_[end] == '\\' ? 2 : 1;
      if (end >= rest_.size()) refuse("a quote is never closed");
      token = rest_.substr(1, end - 1);
      rest_.remove_prefix(end + 1);
    } else {
      token = rest_.substr(0, rest_.find_first_of(" \t,{}%"));
      rest_.remove_prefix(token.size());
    }
    rest_ = trim(rest_);
    if (rest_.starts_with(',')) rest_ = trim(rest_.substr(1));
    return token;
  }

  void read_attributes() {
    while (next_line()) {
      const std::string_view word = take_token();
      if (same_name(word, "@relation")) continue;
      if (same_name(word, "@data") && all_.width > 0) return;
      if (!same_name(word, "@attribute")) refuse("expected @attribute, or after those @data");
      if (++all_.width > limits::columns) {
        refuse(fmt::format("it has more attributes than the limit of {}", limits::columns));
      }
      all_.names.emplace_back(take_token());
      // Where a sparse row leaves out a nominal value, it means the first.
      const bool nominal = rest_.starts_with('{');
      if (nominal) rest_ = trim(rest_.substr(1));
      const std::string_view first = take_token();
      if (!nominal && !is_among(first, "numeric real integer string date")) {
        refuse(fmt::format("an attribute of the type {} cannot be read", in_quotes(first)));
      }
      left_out_.push_back(nominal || is_among(first, "string date") ? first : "0");
      if (left_out_.back() != "0") unlike_zero_.push_back(all_.width - 1);
    }
    refuse("it ends before @data");
  }

  void refuse_text_columns(const DataColumns& columns) const {
    std::vector<std::string> found;
    for (const std::size_t column : columns.features) {
      if (is_category(left_out_[column])) found.push_back(all_.describe(column));
    }
    if (!found.empty()) throw InputError(all_.source, text_among_features(found));
  }

  void take_dense_row() {
    cells_.clear();
    while (cells_.size() < all_.width) {
      if (rest_.empty() || rest_.find_first_of("{}%") == 0) {
        refuse(fmt::format("it has {}, but there are {}", count_of(cells_.size(), "value"),
                           count_of(all_.width, "attribute")));
      }
      cells_.emplace_back(cells_.size(), take_token());
    }
  }

  void take_sparse_row() {
    cells_.clear();
    for (rest_ = trim(rest_.substr(1)); !rest_.starts_with('}');) {
      const std::optional<std::uint64_t> column = whole_number(take_token());
      if (!column || *column >= all_.width || (!cells_.empty() && *column <= cells_.back().first)) {
        refuse(
            fmt::format("a sparse row is {{index value, ...}}, with indexes that rise from 0 "
                        "to at most {}",
                        all_.width - 1));
      }
      cells_.emplace_back(*column, take_token());
    }
    rest_ = trim(rest_.substr(1));
    const auto given = std::ssize(cells_);
    for (const std::size_t column : unlike_zero_) {
      if (std::ranges::binary_search(cells_.begin(), cells_.begin() + given, column, {},
                                     &Cell::first)) {
        continue;
      }
      cells_.emplace_back(column, left_out_[column]);
    }
  }

  // For a token among the rows, or the values of an attribute, which always has text before it.
  static bool is_quoted(std::string_view token) {
    const char before = *std::prev(&token.front());
    return before == '\'' || before == '"';
  }

  void set_feature(std::size_t feature, std::size_t column, std::string_view cell,
                   DatasetBuilder& builder) const {
    std::optional<double> value = plain_number(cell);
    if (!value) value = truth_value(cell);
    if (value) return builder.set(feature, *value);
    if (builder.takes_words()) return builder.set_word(feature, cell);
    refuse(fmt::format("in {}, {}", all_.describe(column), not_a_number(cell)));
  }

  void add_row(const DataColumns& columns, DatasetBuilder& builder) const {
    std::string_view target = "0";
    if (columns.owner) builder.set_owner("0");
    std::optional<std::size_t> missing;
    for (const auto& [column, cell] : cells_) {
      if (column == columns.target) target = cell;
      if (column == columns.owner) builder.set_owner(cell);
      if (!columns.is_used(column)) continue;
      if (cell.empty() || (cell == "?" && !is_quoted(cell))) {
        missing = missing.value_or(column);
      } else if (const std::optional<std::size_t> feature = columns.feature_in(column)) {
        set_feature(*feature, column, cell, builder);
      }
    }
    if (missing) return builder.drop_row("the value of " + all_.describe(*missing), line_);
    builder.add_row(target, plain_number(target), line_);
  }

  using Cell = std::pair<std::size_t, std::string_view>;

  std::string_view text_;
  std::string_view rest_;  // of the line
  std::int64_t line_ = 0;
  ColumnNames all_;
  std::vector<std::string_view> left_out_;  // each column's value where a sparse row has none
  std::vector<std::size_t> unlike_zero_;    // the columns for which that is not 0
  std::vector<Cell> cells_;
};

}  // namespace

bool looks_like_arff(std::string_view text) {
  while (!text.empty()) {
    std::string_view line = trim(take_line(text));
    if (!line.empty() && !line.starts_with('%')) return same_name(take_word(line), "@relation");
  }
  return false;
}

Phrases read_arff(InputFile& file, DatasetBuilder& builder, Notes& notes) {
  refuse_keys(file.keys(), "separator header skip", "an ARFF file states its own layout");
  return ArffReader(file.text(), file.path()).read(file.keys(), builder, notes);
}

}  // namespace consensim
