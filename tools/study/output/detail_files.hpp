// The result files that look inside runs, as far as `record` asks for them.
#pragma once

#include <optional>
#include <span>

#include <consensim/study/output/csv_table.hpp>
#include <consensim/study/scenario/scenario.hpp>

namespace consensim {

struct NodeRow {
  std::int64_t run;
  std::size_t node;
  const RunRecord& of;
  Progress spent;  // the node's traffic and work, for nodes.csv
};

struct TransmissionRow {
  std::int64_t run;
  Transmission sent;
};

// estimates.csv, nodes.csv, transmissions.csv and events/.
class DetailFiles {
 public:
  DetailFiles(const Scenario& scenario, std::span<const Digest> keys, const Journal& journal,
              Draft& draft);

  void add_run(std::int64_t run, const RunRecord& record);

 private:
  const Recording& wanted_;
  Draft& draft_;
  std::optional<CsvTable<NodeRow>> estimates_;
  std::optional<CsvTable<NodeRow>> nodes_;
  std::optional<CsvTable<TransmissionRow>> transmissions_;
};

}  // namespace consensim
