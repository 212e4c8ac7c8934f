// A process of its own for a library that a damaged file could crash, hang or swell.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace consensim {

// For libraries that want a path. HDF5 resolves it, so a file that is only in memory will not do.
class TemporaryFile {
 public:
  TemporaryFile();
  ~TemporaryFile();
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;

  const std::string& path() const { return path_; }
  void write(std::size_t offset, std::string_view bytes) const;
  std::string read() const;

 private:
  std::string path_;
  int descriptor_;
};

// What `work` returns, in a copy of this process that may take `bytes` more of memory and `seconds`
// of processor time. An InputError is passed on; any other end gives nothing.
std::optional<std::string> run_confined(const std::function<std::string()>& work, double bytes,
                                        int seconds);

}  // namespace consensim
