// One-hot encoding of the columns that have words.
#include <algorithm>
#include <map>

#include <fmt/format.h>

#include <consensim/core/data/dataset/dataset.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

std::string feature_name(const Dataset& rows, std::uint32_t feature) {
  return feature < rows.names.size() ? "column " + in_quotes(rows.names[feature])
                                     : fmt::format("feature {}", feature);
}

class OneHot {
 public:
  OneHot(const Dataset& training, Notes& notes) : first_(training.features.dimension() + 1) {
    for (const WordCell& cell : training.word_cells) ++columns_[cell.column].word_count;
    const auto cells = static_cast<double>(columns_.size() * training.features.count());
    limits::require_memory(36 * cells, training.path, "encoding its categories");
    for (std::size_t row = 0; row < training.features.count(); ++row) {
      for_categories(training, row, [](Column& column, std::uint32_t, const std::string& value) {
        column.places.try_emplace(value);
      });
    }
    for (std::uint32_t j = 0; j + 1 < first_.size(); ++j) {
      const auto found = columns_.find(j);
      first_[j + 1] = first_[j] + (found != columns_.end() ? found->second.places.size() : 1);
    }
    if (first_.back() >= limits::dimension) {
      throw InputError(training.path,
                       fmt::format("its categories make {} features; the limit on the dimension "
                                   "is {}",
                                   first_.back(), limits::dimension));
    }
    for (auto& [j, column] : columns_) {
      std::size_t next = first_[j];
      for (auto& [value, place] : column.places) place = next++;
      note_doubts(training, j, column, notes);
    }
  }

  void apply(Dataset& rows, Notes& notes) {
    for (const WordCell& cell : rows.word_cells) {
      if (columns_.contains(cell.column)) continue;
      throw InputError(
          rows.path,
          fmt::format("{} has {}, where the training rows have only numbers",
                      feature_name(rows, cell.column), in_quotes(rows.words[cell.word])));
    }
    SparseRows encoded(static_cast<int>(first_.back()));
    std::int64_t strangers = 0;
    std::string example;
    for (std::size_t row = 0; row < rows.features.count(); ++row) {
      const SparseRow numbers = rows.features[row];
      for (int k = 0; k < numbers.size; ++k) {
        const std::uint32_t j = numbers.columns[k];
        if (!columns_.contains(j)) encoded.set(first_[j], numbers.values[k]);
      }
      for_categories(rows, row, [&](Column& column, std::uint32_t j, const std::string& value) {
        const auto found = column.places.find(value);
        if (found != column.places.end()) return encoded.set(found->second, 1);
        if (strangers++ == 0) example = in_quotes(value) + " in " + feature_name(rows, j);
      });
      encoded.end_row();
    }
    rows.features = std::move(encoded);
    rows.word_cells = {};
    if (strangers == 0) return;
    notes.push_back(fmt::format("{}: encoded {} that no training row has as zeros, the first {}",
                                rows.path, count_of(strangers, "value"), example));
  }

 private:
  struct Column {
    std::size_t word_count = 0;
    std::map<std::string, std::size_t> places;  // of the values among the new features
  };

  // Among words, a number is one more category.
  template <class Visit>
  void for_categories(const Dataset& rows, std::size_t row, Visit visit) {
    const auto found = std::ranges::equal_range(rows.word_cells, row, {}, &WordCell::row);
    std::vector<WordCell> cells(found.begin(), found.end());
    std::ranges::sort(cells, {}, &WordCell::column);
    auto cell = cells.begin();
    const SparseRow numbers = rows.features[row];
    int k = 0;
    for (auto& [j, column] : columns_) {
      while (k < numbers.size && numbers.columns[k] < j) ++k;
      if (cell != cells.end() && cell->column == j) {
        visit(column, j, rows.words[cell++->word]);
      } else {
        const bool stored = k < numbers.size && numbers.columns[k] == j;
        visit(column, j, fmt::to_string(stored ? numbers.values[k] : 0));
      }
    }
  }

  static void note_doubts(const Dataset& rows, std::uint32_t j, const Column& column,
                          Notes& notes) {
    const std::size_t count = rows.features.count();
    const std::string start = fmt::format("{}: {} became {}", rows.path, feature_name(rows, j),
                                          count_of(column.places.size(), "feature"));
    if (column.word_count < count) {
      const WordCell& first = *std::ranges::find(rows.word_cells, j, &WordCell::column);
      notes.push_back(fmt::format("{}, since it has text such as {} among its numbers", start,
                                  in_quotes(rows.words[first.word])));
    } else if (column.places.size() > 100 && 2 * column.places.size() > count) {
      notes.push_back(start + R"(, nearly one for each row; "ignore" leaves it out)");
    }
    std::map<std::string, std::string_view> folded;
    for (const auto& [value, place] : column.places) {
      const std::string bare = lower_case(value.substr(0, value.find_last_not_of('.') + 1));
      const auto [like, is_new] = folded.emplace(bare, value);
      if (is_new) continue;
      notes.push_back(fmt::format("{}, with one for {} and another for {}", start,
                                  in_quotes(like->second), in_quotes(value)));
      return;
    }
  }

  std::map<std::uint32_t, Column> columns_;
  std::vector<std::size_t> first_;  // the first new feature of each old one, and then their count
};

}  // namespace

void encode_categories(Dataset& training, std::optional<Dataset>& test, Notes& notes) {
  if (training.word_cells.empty() && (!test || test->word_cells.empty())) return;
  OneHot encoding(training, notes);
  encoding.apply(training, notes);
  if (test) encoding.apply(*test, notes);
}

}  // namespace consensim
