// Finished runs, appended to one file as they come. It is a cache: whatever part of it is torn,
// damaged or from another build is dropped and computed again.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

#include <consensim/study/store/digest.hpp>
#include <consensim/study/store/file.hpp>
#include <consensim/study/store/record.hpp>

namespace consensim {

// How much use a kept run is, from least to most.
enum class Kept : std::uint8_t { absent, failed, plain, showcase };

// A record with its key and checksum, as it lies in a journal and travels between processes.
std::string make_entry(Digest key, const RunRecord& record, bool showcase);

// Holds only an index in memory.
class Journal {
 public:
  Journal(const std::filesystem::path& path, File::Access access);

  // Whether the file that was opened came from another build.
  bool was_foreign() const { return was_foreign_; }

  Kept kept(Digest key) const;
  // For a key that is not absent: its latest entry, or the record in it.
  std::string entry(Digest key) const;
  RunRecord record(Digest key) const;

  // Appends entries, and returns the use of each.
  std::vector<Kept> append(std::string_view entries);

 private:
  struct Location {
    std::uint64_t offset;
    std::uint64_t size;
    Kept kept;
  };

  void index_sound_entries();
  // Notes the entry that starts `bytes` as lying at the end of the file. Returns its size.
  std::uint64_t index(std::string_view bytes);

  File file_;
  std::uint64_t end_ = 0;
  bool was_foreign_ = false;
  std::unordered_map<Digest, Location, DigestHash> index_;
};

}  // namespace consensim
