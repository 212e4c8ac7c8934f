// The result files that look inside runs: those that `record` asks for, and the showcase.
#pragma once

#include <optional>
#include <span>
#include <string>

#include <consensim/study/output/csv_table.hpp>
#include <consensim/study/scenario/scenario.hpp>

namespace consensim {

// estimates.csv, nodes.csv, transmissions.csv and events/.
class Details {
 public:
  Details(const Scenario& scenario, std::span<const Digest> keys, const Journal& journal,
          Draft& draft);

  void add_run(std::int64_t run, const RunRecord& record);

 private:
  void start_estimates(std::span<const Digest> keys, const Journal& journal);
  void add_estimates(std::int64_t run, const RunRecord& record);

  const Recording& wanted_;
  Draft& draft_;
  std::optional<CsvTable> estimates_;
  std::optional<CsvTable> nodes_;
  std::optional<CsvTable> transmissions_;
  // A sweep can change both, and the header must suit every run.
  std::int64_t largest_dimension_ = 0;
  bool any_names_ = false;
};

// The first trial of the first point, as JSON for the report.
std::string showcase_text(const Scenario& scenario, std::span<const Digest> keys,
                          const Journal& journal);

}  // namespace consensim
