// What slow tasks have found so far: the pilot runs of their searches, from which a search that was
// broken off goes on, and forecasts of their runs. Like the journal it is only a cache.
#pragma once

#include <filesystem>
#include <mutex>
#include <optional>
#include <string_view>

#include <consensim/study/store/journal.hpp>

namespace consensim {

// Safe for many threads. Its file is made when the first entry comes, so a quick study has none.
class Logbook {
 public:
  Logbook(const std::filesystem::path& folder, File::Access access);

  // The latest record under this key, unless that is of a failed run.
  std::optional<RunRecord> find(Digest key) const;
  // Takes what `make_entry` gives.
  void append(std::string_view entries);

 private:
  std::filesystem::path path_;
  mutable std::mutex mutex_;
  std::optional<Journal> journal_;
};

}  // namespace consensim
