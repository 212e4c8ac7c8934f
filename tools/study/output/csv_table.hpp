// Writes a CSV file from a list of columns, each with its name and the way to its cells.
#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <consensim/core/settings/value.hpp>
#include <consensim/sim/model/cost_columns.hpp>
#include <consensim/study/store/folder.hpp>

namespace consensim {

// A cell that holds what a run has spent of a cost. A whole one is written exactly.
struct Spent {
  const CostColumn& cost;
  const Progress& progress;
};

class CsvWriter {
 public:
  explicit CsvWriter(Output& output) : output_(output) {}

  void add(std::string_view text);
  void add(double number);
  void add(std::int64_t number);
  void add(std::unsigned_integral auto number) { add(static_cast<std::int64_t>(number)); }
  void add(Spent spent);
  // Text or a number.
  void add(const std::same_as<Value> auto& value) {
    value.is_number() ? add(value.number()) : add(value.text());
  }
  template <class T>
  void add(const std::optional<T>& cell) {
    cell ? add(*cell) : add_verbatim("");
  }
  void end_row();

 private:
  void add_verbatim(std::string_view text);

  Output& output_;
  bool in_row_ = false;
};

template <class Row>
struct CsvColumn {
  // `cell` takes a Row, and gives anything that a CsvWriter can add.
  template <class Cell>
  CsvColumn(std::string_view heading, Cell cell)
      : name(heading), write([cell](CsvWriter& out, const Row& row) { out.add(cell(row)); }) {}

  std::string name;
  std::function<void(CsvWriter&, const Row&)> write;
};

template <class Row>
using CsvColumns = std::vector<CsvColumn<Row>>;

template <class Row>
class CsvTable {
 public:
  CsvTable(Draft& draft, std::string_view name, CsvColumns<Row> columns)
      : out_(draft.open(name)), columns_(std::move(columns)) {
    for (const CsvColumn<Row>& column : columns_) out_.add(column.name);
    out_.end_row();
  }

  void add(const Row& row) {
    for (const CsvColumn<Row>& column : columns_) column.write(out_, row);
    out_.end_row();
  }

 private:
  CsvWriter out_;
  CsvColumns<Row> columns_;
};

}  // namespace consensim
