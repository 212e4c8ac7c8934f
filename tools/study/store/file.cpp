#include <cerrno>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <consensim/study/store/file.hpp>

namespace consensim {

File::File(std::filesystem::path path, Access access)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(),
                       O_CLOEXEC | (access == Access::read ? O_RDONLY : O_RDWR | O_CREAT), 0666)) {
  if (descriptor_ < 0) fail("open");
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::uint64_t File::size() const {
  struct stat status{};
  if (fstat(descriptor_, &status) != 0) fail("read");
  return status.st_size;
}

std::string File::read(std::uint64_t offset, std::uint64_t count) const {
  std::string bytes(count, '\0');
  for (std::uint64_t done = 0; done < count;) {
    const ssize_t more =
        pread(descriptor_, bytes.data() + done, count - done, static_cast<off_t>(offset + done));
    if (more < 0) fail("read");
    if (more == 0) return bytes.substr(0, done);
    done += more;
  }
  return bytes;
}

void File::write(std::uint64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t more =
        pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (more < 0) fail("write");
    bytes.remove_prefix(more);
    offset += more;
  }
}

void File::truncate(std::uint64_t size) {
  if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0) fail("write");
}

bool File::try_lock() {
  // Some clusters' file systems have no locks. That is no reason to refuse to run there.
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0) return errno != EWOULDBLOCK;
  // The last holder may have removed the file since it was opened, and then the lock guards
  // nothing.
  struct stat status{};
  return fstat(descriptor_, &status) != 0 || status.st_nlink > 0;
}

void File::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0) fail("write");
}

void File::fail(std::string_view action) const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(),
                          fmt::format("cannot {} {}", action, path_.string()));
}

void write_whole_file(const std::filesystem::path& path, std::string_view text) {
  File file(path, File::Access::write);
  file.write(0, text);
  file.truncate(text.size());
  file.close();
}

}  // namespace consensim
