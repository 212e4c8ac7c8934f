// A process of its own for a library that a damaged file could crash, hang or swell.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace consensim {

// A file that is only in memory, for libraries that want a path.
class MemoryFile {
 public:
  MemoryFile();
  ~MemoryFile();
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }
  void write(std::size_t offset, std::string_view bytes) const;
  std::string read() const;

 private:
  int descriptor_;
};

// What `work` returns, in a copy of this process that may take `bytes` more of memory and `seconds`
// of processor time. An InputError is passed on; any other end gives nothing.
std::optional<std::string> run_confined(const std::function<std::string()>& work, double bytes,
                                        int seconds);

}  // namespace consensim
