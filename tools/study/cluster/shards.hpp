// A study that was run in parts, each into a folder of its own.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <consensim/study/plan/tasks.hpp>
#include <consensim/study/store/folder.hpp>

namespace consensim {

// Leaves in the folder all that merging needs besides the journal, so that it reads no input file.
void mark_shard(const Plan& plan, Shard shard, bool finished, const ResultFolder& folder);

class Shards {
 public:
  // Refuses folders of different studies, and says which shards are missing or unfinished.
  explicit Shards(std::vector<std::filesystem::path> folders);

  std::string scenario_file() const { return folders_.front() / "scenario.json"; }
  const std::vector<Digest>& keys() const { return keys_; }  // by run

  void copy_runs(Journal& merged) const;

 private:
  void check_complete() const;

  std::vector<std::filesystem::path> folders_;
  std::vector<Digest> keys_;
};

}  // namespace consensim
