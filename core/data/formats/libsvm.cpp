// Lines of the form "label index:value index:value ... # comment".
#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/formats/data_file.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

struct Entry {
  std::uint64_t index;
  std::string_view value;
};

std::optional<Entry> entry_in(std::string_view word) {
  const std::size_t colon = word.find(':');
  const std::optional<std::uint64_t> index = whole_number(word.substr(0, colon));
  if (colon == std::string_view::npos || !index) return std::nullopt;
  return Entry{*index, word.substr(colon + 1)};
}

std::string_view take_content(std::string_view& text) {
  const std::string_view line = take_line(text);
  return trim(line.substr(0, line.find('#')));
}

// Whether a row can end as this one does: with a value, or with a number that is its label.
bool ends_whole(std::string_view row) {
  const std::string_view word = row.substr(row.find_last_of(" \t") + 1);
  const std::size_t colon = word.find(':');
  if (colon == std::string_view::npos) return word.size() == row.size() && is_number(word);
  return colon + 1 < word.size() && !is_text(word.substr(colon + 1));
}

class LibsvmLines {
 public:
  LibsvmLines(std::string_view text, const std::string& path) : text_(text), path_(&path) {}

  bool next() {
    while (!text_.empty()) {
      ++number_;
      const std::string_view before = text_;
      rest_ = take_content(text_);
      if (rest_.empty()) continue;
      is_open_ = text_.empty() && before.find_first_of("\n#") == std::string_view::npos;
      if (is_open_ && !ends_whole(rest_)) {
        refuse(
            "the file ends in the middle of this row, so it seems to be cut short; copy or write "
            "it again");
      }
      std::string_view entries = rest_;
      label_ = take_word(entries);
      if (entry_in(label_)) {
        label_ = "";
      } else {
        rest_ = entries;
      }
      return true;
    }
    return false;
  }

  std::optional<Entry> next_entry() {
    std::string_view word = take_word(rest_);
    if (same_name(word.substr(0, 4), "qid:")) word = take_word(rest_);
    if (word.empty()) return std::nullopt;
    const std::optional<Entry> entry = entry_in(word);
    if (!entry) refuse(in_quotes(word) + " is not of the form index:value");
    return entry;
  }

  std::string_view label() const { return label_; }
  std::int64_t number() const { return number_; }
  // Whether neither a line end nor a comment follows the row, which is all that shows of a cut.
  bool is_open() const { return is_open_; }
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(place_of(*path_, number_), cause);
  }

 private:
  std::string_view text_;
  const std::string* path_;
  std::int64_t number_ = 0;
  bool is_open_ = false;
  std::string_view label_;
  std::string_view rest_;
};

IndexRange extent_of(LibsvmLines lines) {
  IndexRange extent;
  while (lines.next()) {
    while (const std::optional<Entry> entry = lines.next_entry()) {
      if (entry->index > limits::dimension) {
        lines.refuse(fmt::format("index {} is past the limit of {} on the dimension", entry->index,
                                 limits::dimension));
      }
      extent.first = std::min(extent.first, entry->index);
      extent.last = std::max(extent.last, entry->index);
    }
  }
  return extent;
}

constexpr int ignored = -1;

// The coordinate that each index of the file becomes.
std::vector<int> coordinates_of(const IndexRange& extent, const Settings& data) {
  std::vector<int> coordinates(extent.last + 1);
  if (extent.first == 1) coordinates[0] = ignored;
  for (const Settings& item : data["ignore"].items()) {
    const auto index = item.value().is_number() ? std::optional(item.integer()) : std::nullopt;
    if (!index || std::cmp_less(*index, extent.first) || std::cmp_greater(*index, extent.last)) {
      item.refuse(fmt::format("the features of this LIBSVM file have the indexes {} to {}",
                              extent.first, extent.last));
    }
    coordinates[*index] = ignored;
  }
  int next = 0;
  for (int& coordinate : coordinates) {
    if (coordinate != ignored) coordinate = next++;
  }
  return coordinates;
}

void refuse_table_keys(const Settings& data) {
  refuse_keys(data, "separator columns skip names", "a LIBSVM file is no table");
  refuse_keys(data, "target header", "a LIBSVM file has no header, and its target comes first");
  if (data["split"].type() == "column") {
    data["split"]["column"].refuse(R"(a LIBSVM file has no such columns; use "type": "given")");
  }
}

}  // namespace

bool looks_like_libsvm(std::string_view text) {
  for (std::size_t rows = 0; rows < sample_rows && !text.empty();) {
    std::string_view line = take_content(text);
    if (line.empty()) continue;
    ++rows;
    // A time of day has a colon too, but comes after a date or has commas around it.
    const std::string_view first = take_word(line);
    const bool dated = first.size() > 4 && first.find_first_of("-/,;", 2) < first.find('e');
    std::string_view second = take_word(line);
    if (same_name(second.substr(0, 4), "qid:")) return true;
    const std::optional<Entry> entry = entry_in(second);
    const std::string_view third = take_word(line);
    if (!dated && entry && is_number(entry->value) && (third.empty() || entry_in(third))) {
      return true;
    }
  }
  return false;
}

Phrases read_libsvm(InputFile& file, DatasetBuilder& builder, Notes& notes) {
  const Settings& data = file.keys();
  refuse_table_keys(data);
  const std::string& path = file.path();
  LibsvmLines lines(file.text(), path);
  if (!builder.indexes()) builder.indexes() = extent_of(lines);
  const IndexRange extent = *builder.indexes();
  std::int64_t beyond = 0;
  const std::vector<int> coordinates = coordinates_of(extent, data);
  builder.start(std::ranges::max(coordinates) + 1);
  NumberReader numbers;
  std::vector<std::int64_t> last_line(coordinates.size());  // on which each index was met
  while (lines.next()) {
    std::string missing = builder.wants_targets() && is_missing(lines.label()) ? "the label" : "";
    while (const std::optional<Entry> entry = lines.next_entry()) {
      if (entry->index < extent.first) {
        lines.refuse("it has the index 0, but those of the training rows start at 1");
      }
      if (entry->index > extent.last) {
        ++beyond;
        continue;
      }
      if (std::exchange(last_line[entry->index], lines.number()) == lines.number()) {
        lines.refuse(fmt::format("index {} is given twice", entry->index));
      }
      if (coordinates[entry->index] == ignored) continue;
      if (const std::optional<double> value = numbers.read(entry->value, lines.number())) {
        builder.set(coordinates[entry->index], *value);
      } else if (is_missing(entry->value)) {
        missing = fmt::format("the value of index {}", entry->index);
      } else {
        lines.refuse(not_a_number(entry->value));
      }
    }
    if (lines.label().find(',') != std::string_view::npos && builder.wants_targets()) {
      lines.refuse(in_quotes(lines.label()) +
                   " is ambiguous: give one label, with a decimal point");
    }
    if (missing.empty()) {
      builder.add_row(lines.label(), plain_number(lines.label()), lines.number());
    } else {
      builder.drop_row(missing, lines.number());
    }
  }
  numbers.finish(path);
  if (lines.is_open()) {
    notes.push_back(place_of(path, lines.number()) +
                    ": this last row has no line end, so the file may be cut short");
  }
  if (beyond > 0) {
    notes.push_back(fmt::format("{}: left out {} past index {}, the last of the training rows",
                                path, count_of(beyond, "value"), extent.last));
  }
  return {"LIBSVM"};
}

}  // namespace consensim
