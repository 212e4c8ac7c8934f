// The folder that a study writes to.
#pragma once

#include <filesystem>
#include <list>
#include <optional>
#include <string>
#include <string_view>

#include <consensim/study/store/file.hpp>
#include <consensim/study/store/journal.hpp>
#include <consensim/study/store/logbook.hpp>

namespace consensim {

inline constexpr std::string_view journal_name = "journal.bin";
// A folder within, which is there from the start of a study until its results are written.
inline constexpr std::string_view unfinished_name = "unfinished";
// In that folder: the key of each run.
inline constexpr std::string_view keys_name = "run.keys";

// Locked against other processes while this lives.
class ResultFolder {
 public:
  // Creates it if need be. Refuses one that is in use, or is neither empty nor a result folder.
  explicit ResultFolder(std::filesystem::path path);

  const std::filesystem::path& path() const { return path_; }
  Journal& journal() { return *journal_; }
  Logbook& logbook() { return *logbook_; }

  // For a study that never began: removes what the constructor made, and nothing else.
  void withdraw();

 private:
  std::filesystem::path path_;
  bool made_folder_ = false;
  bool made_files_ = false;
  std::optional<File> lock_;
  std::optional<Journal> journal_;
  std::optional<Logbook> logbook_;
};

// A file that is written from start to end, through a buffer.
class Output {
 public:
  explicit Output(const std::filesystem::path& path) : file_(path, File::Access::write) {}

  void write(std::string_view text);
  void close();

 private:
  void flush();

  File file_;
  std::string buffer_;
  std::uint64_t written_ = 0;
};

// A new set of result files. The old set stays as it is until every new file is complete, and a
// reader sees each file either whole and old or whole and new.
class Draft {
 public:
  explicit Draft(std::filesystem::path folder);
  ~Draft();
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  // A file that stays open until `publish`.
  Output& open(std::string_view name);
  void write(std::string_view name, std::string_view text);

  // Also removes the files of earlier studies that this one has not replaced.
  void publish();

 private:
  std::filesystem::path folder_;
  std::filesystem::path staging_;
  std::list<Output> open_;
};

}  // namespace consensim
