#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include <consensim/core/folder_format.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/study/output/columns.hpp>
#include <consensim/study/output/unfinished.hpp>

namespace consensim {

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
  std::vector<Digest> keys(partial.runs);
  const std::string bytes = File(partial.folder / keys_name, File::Access::read).read_all();
  const Journal journal(folder / journal_name, File::Access::read);
  if (journal.was_foreign() || bytes.size() != keys.size() * sizeof(Digest)) {
    throw InputError(partial.folder,
                     "another build of consensim began this study, or it has been "
                     "changed; run the study again, or remove this folder");
  }
  bytes.copy(reinterpret_cast<char*>(keys.data()), bytes.size());

  Draft draft(partial.folder);
  RunFiles files(scenario, draft);
  partial.runs -= std::ranges::count(keys, left_out);
  for (std::int64_t run = 0; run < scenario.runs(); ++run) {
    if (journal.kept(keys[run]) == Kept::absent) continue;
    files.add(run, journal.record(keys[run]));
    ++partial.finished;
  }
  draft.write("caveats.json",
              to_pretty_json(Value::List{fmt::format(
                  "Partial results: {} of {} runs have finished. Quick runs finish first, so the "
                  "winners may change. Run the study again to go on.",
                  partial.finished, partial.runs)}));
  draft.write("scenario.json", scenario.resolved_text());
  draft.publish();
  return partial;
}

}  // namespace consensim
