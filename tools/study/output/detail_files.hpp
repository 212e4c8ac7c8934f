// The result files that look inside runs, as far as `record` asks for them.
#pragma once

#include <optional>
#include <span>
#include <string>

#include <consensim/study/output/csv_table.hpp>
#include <consensim/study/scenario/scenario.hpp>
#include <consensim/study/store/journal.hpp>
#include <consensim/study/store/record.hpp>

namespace consensim {

// What a node's energy went into, as the result files name it.
inline constexpr auto energy_parts =
    std::to_array<std::pair<std::string_view, double Energy::*>>({{"send", &Energy::send},
                                                                  {"receive", &Energy::receive},
                                                                  {"flop", &Energy::flop},
                                                                  {"transmit", &Energy::transmit},
                                                                  {"listen", &Energy::listen},
                                                                  {"sleep", &Energy::sleep}});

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

// A run's timeline in the Chrome trace format, which Perfetto opens.
// Each node is a process. Spans that overlap lie on separate tracks, since the format would read
// them as nested.
std::string chrome_trace(const RunRecord& record);

// showcase.json: the first trial of the first point, node by node, for the report to draw.
std::string showcase_text(const Scenario& scenario, std::span<const Digest> keys,
                          const Journal& journal);

}  // namespace consensim
