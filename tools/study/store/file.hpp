// An open file, whose every failure throws a std::system_error with its path.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace consensim {

class File {
 public:
  enum class Access { read, write };  // `write` also reads, and creates a missing file

  File(std::filesystem::path path, Access access);
  ~File();
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  std::uint64_t size() const;
  // Fewer than `count` bytes where the file ends.
  std::string read(std::uint64_t offset, std::uint64_t count) const;
  std::string read_all() const { return read(0, size()); }
  void write(std::uint64_t offset, std::string_view bytes);
  void truncate(std::uint64_t size);
  // Whether no other open file holds the lock. It lasts until this one closes or the process ends.
  bool try_lock();
  // A network file system may report a full disk only here.
  void close();

 private:
  [[noreturn]] void fail(std::string_view action) const;

  std::filesystem::path path_;
  int descriptor_;
};

void write_whole_file(const std::filesystem::path& path, std::string_view text);

}  // namespace consensim
