// The finished runs and the forecasts of a study that was interrupted, or is still going on.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>

#include <consensim/study/output/conclusions/trials.hpp>
#include <consensim/study/scenario/scenario.hpp>
#include <consensim/study/store/folder.hpp>

namespace consensim {

// Leaves in the folder what `write_unfinished` needs besides the journal. `write_results` removes
// it.
void mark_unfinished(const Scenario& scenario, std::span<const Digest> keys,
                     const ResultFolder& folder);

struct KeptRuns {
  const Scenario& scenario;
  std::span<const Digest> keys;
  const Journal& journal;
  const Logbook& logbook;
};

// Of one sweep point. Empty until each method has a figure.
std::vector<MethodTrials> standings(const KeptRuns& kept, std::int64_t point);

struct PartialResults {
  std::filesystem::path folder;  // which a report can be drawn from
  std::int64_t finished = 0;
  std::int64_t forecasts = 0;
  std::int64_t runs = 0;
};

// Writes runs.csv, summary.csv and traces.csv apart from any older results. Gives nothing if the
// folder's last study was finished.
std::optional<PartialResults> write_unfinished(const std::filesystem::path& folder,
                                               const Catalogue& catalogue);

}  // namespace consensim
