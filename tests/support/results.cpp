#include "support/results.hpp"

#include <fstream>

#include <doctest/doctest.h>

#include <consensim/core/data/csv.hpp>

#include "support/files.hpp"

namespace consensim::testing {

namespace fs = std::filesystem;

std::vector<CsvRow> read_rows(const fs::path& file) {
  std::ifstream in(file, std::ios::binary);
  CsvReader csv(in, file);
  REQUIRE(csv.next());
  const std::vector<std::string> header(csv.cells().begin(), csv.cells().end());
  std::vector<CsvRow> rows;
  while (csv.next()) {
    CsvRow& row = rows.emplace_back();
    for (std::size_t i = 0; i < header.size(); ++i) row[header[i]] = csv.cells()[i];
  }
  return rows;
}

std::vector<std::string> column_of(const std::vector<CsvRow>& rows, const std::string& name) {
  std::vector<std::string> cells;
  cells.reserve(rows.size());
  for (const CsvRow& row : rows) cells.push_back(row.at(name));
  return cells;
}

std::string header_of(const fs::path& file) {
  const std::string text = read_file(file);
  return text.substr(0, text.find('\n'));
}

void check_same_results(const fs::path& a, const fs::path& b) {
  REQUIRE(fs::exists(a / "runs.csv"));
  for (const char* name : {"runs.csv", "summary.csv", "traces.csv", "estimates.csv", "nodes.csv",
                           "transmissions.csv", "showcase.json", "scenario.json"}) {
    const bool same = fs::exists(a / name) == fs::exists(b / name) &&
                      (!fs::exists(a / name) || read_file(a / name) == read_file(b / name));
    CHECK_MESSAGE(same, std::string(name), " differs");
  }
}

}  // namespace consensim::testing
