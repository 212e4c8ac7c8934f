#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include <consensim/core/folder_format.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/study/output/columns.hpp>
#include <consensim/study/output/unfinished.hpp>

namespace consensim {
namespace {

// Calls `visit` with each run's number and its record or forecast, in up to so many trials. Methods
// that have neither are left out.
std::vector<MethodTrials> gather_so_far(const KeptRuns& kept, std::int64_t point,
                                        std::int64_t trials, auto visit) {
  const Scenario& scenario = kept.scenario;
  std::vector<MethodTrials> methods;
  for (int algorithm = 0; algorithm < scenario.algorithms(); ++algorithm) {
    MethodTrials method{algorithm};
    for (std::int64_t objective = 0; objective < scenario.objectives(); ++objective) {
      Trials group;
      if (scenario.objectives() > 1) group.name = cost_columns[scenario.costs()[objective]].name;
      const auto add = [&](std::int64_t run, const RunRecord& record) {
        visit(run, record);
        group.add(record, scenario.index_of(run).trial);
      };
      const std::int64_t first = scenario.run_at({point, algorithm, 0, objective});
      for (std::int64_t run = first; run < first + std::min(trials, scenario.trials()); ++run) {
        const Digest key = kept.keys[run];
        if (kept.journal.kept(key) != Kept::absent) add(run, kept.journal.record(key));
      }
      // The forecast gives way to a result of any trial, so that no median mixes the two.
      if (group.endings.empty()) {
        if (const auto forecast = kept.logbook.find(kept.keys[first])) add(first, *forecast);
      }
      if (!group.endings.empty()) method.groups.push_back(std::move(group));
    }
    if (std::ssize(method.groups) == scenario.objectives()) methods.push_back(std::move(method));
  }
  return methods;
}

std::string partial_caveat(const PartialResults& partial) {
  return fmt::format(
      "Partial results: {} of {} runs have finished{}, so the winners may change. Run the study "
      "again to go on.",
      partial.finished, partial.runs,
      partial.forecasts > 0 ? ", and rows with the status reached, projected, at_limit, "
                              "out_of_reach or under_way are forecasts"
                            : "");
}

}  // namespace

std::vector<MethodTrials> standings(const KeptRuns& kept, std::int64_t point) {
  constexpr std::int64_t trials = 100;  // enough for a median, and quick to read
  std::vector<MethodTrials> methods =
      gather_so_far(kept, point, trials, [](std::int64_t /*run*/, const RunRecord& /*record*/) {});
  std::size_t expected = 0;
  for (int algorithm = 0; algorithm < kept.scenario.algorithms(); ++algorithm) {
    if (kept.keys[kept.scenario.run_at({point, algorithm})] != left_out) ++expected;
  }
  if (methods.size() < expected) methods.clear();
  return methods;
}

void mark_unfinished(const Scenario& scenario, std::span<const Digest> keys,
                     const ResultFolder& folder) {
  const std::filesystem::path staging = folder.path() / ".unfinished";
  std::filesystem::remove_all(staging);
  std::filesystem::create_directory(staging);
  write_whole_file(staging / format_file, format_file_text());
  write_whole_file(staging / "scenario.json", scenario.resolved_text());
  write_whole_file(staging / keys_name, bytes_of(keys));
  std::filesystem::remove_all(folder.path() / unfinished_name);
  std::filesystem::rename(staging, folder.path() / unfinished_name);
}

std::optional<PartialResults> write_unfinished(const std::filesystem::path& folder,
                                               const Catalogue& catalogue) {
  PartialResults partial{folder / unfinished_name};
  if (!std::filesystem::exists(partial.folder / keys_name)) return std::nullopt;
  check_format(folder);
  const Scenario scenario(partial.folder / "scenario.json", catalogue);
  partial.runs = scenario.runs();
  const std::vector<Digest> keys =
      digests_in(File(partial.folder / keys_name, File::Access::read).read_all());
  const Journal journal(folder / journal_name, File::Access::read);
  if (journal.was_foreign() || std::ssize(keys) != partial.runs) {
    throw InputError(partial.folder,
                     "another build of consensim began this study, or it has been "
                     "changed; run the study again, or remove this folder");
  }

  Draft draft(partial.folder);
  RunFiles files(scenario, draft);
  partial.runs -= std::ranges::count(keys, left_out);
  CsvTable<SummaryRow> summary(draft, "summary.csv", summary_columns(scenario));
  const Logbook logbook(folder, File::Access::read);
  const auto add = [&](std::int64_t run, const RunRecord& record) {
    files.add(run, record);
    ++(record.forecast.empty() ? partial.finished : partial.forecasts);
  };
  for (std::int64_t point = 0; point < scenario.points(); ++point) {
    const auto methods = gather_so_far({scenario, keys, journal, logbook}, point, unlimited, add);
    add_summaries(summary, point, methods);
  }
  // A method's runs for each cost in one trial count as one.
  for (std::int64_t* count : {&partial.finished, &partial.forecasts, &partial.runs}) {
    *count = (*count + scenario.objectives() - 1) / scenario.objectives();
  }
  draft.write("caveats.json", to_pretty_json(Value::List{partial_caveat(partial)}));
  draft.write("scenario.json", scenario.resolved_text());
  draft.publish();
  return partial;
}

}  // namespace consensim
