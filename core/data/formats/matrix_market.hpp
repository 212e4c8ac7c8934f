// The entries of a Matrix Market file, for graphs and for data sets.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace consensim {

bool looks_like_matrix_market(std::string_view text);

//   for (MatrixMarket matrix(text, path); matrix.next();) use(matrix.row(), matrix.column());
class MatrixMarket {
 public:
  // Reads the banner, and checks the size line against the rest. Both must outlive the reader.
  MatrixMarket(std::string_view text, const std::string& source);

  std::uint64_t rows() const { return rows_; }
  std::uint64_t columns() const { return columns_; }
  std::uint64_t entries() const { return entries_; }
  // If so, each entry also stands for its mirror image.
  bool symmetric() const { return symmetric_; }
  // Whether it lists every value, zeros included.
  bool dense() const { return dense_; }
  // A pattern can do without; it is then square, and as large as its indexes.
  bool lacks_size_line() const { return lacks_size_line_; }

  // Moves to the first entry, then to the next.
  bool next();
  // From 0.
  std::uint64_t row() const { return row_; }
  std::uint64_t column() const { return column_; }
  // As written; empty in a pattern.
  std::string_view value() const { return lines_.words[dense_ ? 0 : 2]; }

  std::int64_t line() const { return lines_.number; }
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  // The lines that are neither blank nor comments, as words.
  struct Lines {
    bool next();
    // Up to one more than any line should have.
    std::size_t size() const;

    std::string_view rest;
    std::int64_t number = 0;
    std::array<std::string_view, 4> words;
  };

  void read_banner(std::string_view line);
  void read_dense_size();
  void read_sparse_size();
  std::uint64_t whole(std::size_t word) const;
  std::uint64_t index(std::size_t word, std::uint64_t size) const;

  const std::string* source_;
  Lines lines_;
  bool dense_ = false;
  bool has_values_ = false;
  bool symmetric_ = false;
  bool lacks_size_line_ = false;
  std::uint64_t rows_ = 0;
  std::uint64_t columns_ = 0;
  std::uint64_t entries_ = 0;
  std::uint64_t read_ = 0;
  std::uint64_t row_ = 0;
  std::uint64_t column_ = 0;
};

}  // namespace consensim
