#include <algorithm>
#include <set>

#include <fmt/format.h>

#include <consensim/core/folder_format.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/study/cluster/shards.hpp>

namespace consensim {
namespace {

namespace fs = std::filesystem;

std::string contents(const fs::path& folder, std::string_view name) {
  if (!fs::exists(folder / name)) {
    throw InputError(folder,
                     fmt::format("not the folder of a run with --shard: it lacks {}", name));
  }
  return File(folder / name, File::Access::read).read_all();
}

struct Mark {
  Shard shard;
  bool finished;
};

Mark read_mark(const fs::path& folder) {
  const Type type = types::object({parameter("index", types::integer(0), ""),
                                   parameter("count", types::integer(1, limits::runs), ""),
                                   parameter("finished", types::flag(), "")});
  const std::string file = folder / "shard.json";
  const Value mark = resolve(parse_json(contents(folder, "shard.json"), file), type, file);
  const Settings settings(mark);
  return {{settings["index"].integer(), settings["count"].integer()}, settings["finished"].flag()};
}

std::string what_is_missing(const std::vector<fs::path>& folders) {
  const std::int64_t count = read_mark(folders.front()).shard.count;
  std::set<std::int64_t> present;
  std::vector<std::string> causes;
  for (const fs::path& folder : folders) {
    const auto [shard, finished] = read_mark(folder);
    if (shard.count != count) return "the folders divide the study in different ways";
    present.insert(shard.index % count);
    if (finished) continue;
    causes.push_back(
        fmt::format("shard {}/{} in {} has not finished", shard.index, count, folder.string()));
  }
  for (std::int64_t index = 0; index < count; ++index) {
    if (present.contains(index)) continue;
    const std::string alias = index == 0 ? fmt::format(" (also called {0}/{0})", count) : "";
    causes.push_back(fmt::format("shard {}/{}{} is not among the folders", index, count, alias));
  }
  return causes.empty() ? "a journal is damaged; run the shards again" : list_of(causes, "and");
}

}  // namespace

void mark_shard(const Plan& plan, Shard shard, bool finished, const ResultFolder& folder) {
  Draft draft(folder.path());
  draft.write("scenario.json", plan.scenario.resolved_text());
  draft.write("shard.keys", bytes_of(plan.keys));
  draft.write("shard.json",
              to_pretty_json(Value::Object{
                  {"index", shard.index}, {"count", shard.count}, {"finished", finished}}));
  draft.publish();
}

Shards::Shards(std::vector<fs::path> folders) : folders_(std::move(folders)) {
  for (const fs::path& folder : folders_) check_format(folder);
  const fs::path& first = folders_.front();
  const std::string keys = contents(first, "shard.keys");
  const std::string scenario = contents(first, "scenario.json");
  for (const fs::path& folder : folders_) {
    const bool same_keys = contents(folder, "shard.keys") == keys;
    if (contents(folder, "scenario.json") != scenario) {
      throw InputError(folder, "its scenario is not that of " + first.string());
    }
    if (!same_keys) {
      throw InputError(folder, fmt::format("it was run with other input files, another engine or "
                                           "another build than {}",
                                           first.string()));
    }
  }
  keys_ = digests_in(keys);
  check_complete();
}

void Shards::check_complete() const {
  std::vector<bool> found(keys_.size());
  for (const fs::path& folder : folders_) {
    const Journal journal(folder / journal_name, File::Access::read);
    if (journal.was_foreign()) {
      throw InputError(folder, "another build of consensim ran this shard; merge with that one");
    }
    for (std::size_t run = 0; run < keys_.size(); ++run) {
      if (keys_[run] == left_out || journal.kept(keys_[run]) != Kept::absent) found[run] = true;
    }
  }
  const auto missing = std::count(found.begin(), found.end(), false);
  if (missing == 0) return;
  throw InputError("", fmt::format("{} of {} runs are missing: {}", missing, keys_.size(),
                                   what_is_missing(folders_)));
}

void Shards::copy_runs(Journal& merged) const {
  for (const fs::path& folder : folders_) {
    const Journal journal(folder / journal_name, File::Access::read);
    for (const Digest key : keys_) {
      if (journal.kept(key) > merged.kept(key)) merged.append(journal.entry(key));
    }
  }
}

}  // namespace consensim
