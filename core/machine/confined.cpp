#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <system_error>

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <consensim/core/error.hpp>
#include <consensim/core/machine/confined.hpp>

namespace consensim {
namespace {

template <class Result>
Result checked_call(Result result, const char* action) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), action);
  return result;
}

void confine(double bytes, int seconds) {
  const auto lower = [](auto resource, double most) {
    rlimit limit{};
    getrlimit(resource, &limit);
    limit.rlim_max = limit.rlim_cur = std::min(limit.rlim_cur, static_cast<rlim_t>(most));
    setrlimit(resource, &limit);
  };
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  lower(RLIMIT_AS, pages * static_cast<double>(sysconf(_SC_PAGESIZE)) + bytes);
  lower(RLIMIT_CPU, seconds);
  lower(RLIMIT_CORE, 0);
  // The parent's handlers would report a crash as its own.
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGABRT, SIGINT}) std::signal(signal, SIG_DFL);
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
}

// The first byte of a reply is written last, and says what the rest is.
constexpr std::string_view answer_mark = "a";
constexpr std::string_view refusal_mark = "r";

[[noreturn]] void answer_and_exit(const std::function<std::string()>& work,
                                  const TemporaryFile& reply) try {
  try {
    reply.write(1, work());
    reply.write(0, answer_mark);
  } catch (const InputError& error) {
    reply.write(1, error.what());
    reply.write(0, refusal_mark);
  }
  _exit(0);
} catch (...) {
  _exit(1);
}

}  // namespace

TemporaryFile::TemporaryFile()
    : path_(std::filesystem::temp_directory_path() / "consensim-XXXXXX"),
      descriptor_(checked_call(mkostemp(path_.data(), O_CLOEXEC), "cannot make a temporary file")) {
}

TemporaryFile::~TemporaryFile() {
  close(descriptor_);
  unlink(path_.c_str());
}

void TemporaryFile::write(std::size_t offset, std::string_view bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    done += checked_call(pwrite(descriptor_, bytes.data() + done, bytes.size() - done,
                                static_cast<off_t>(offset + done)),
                         "cannot write a temporary file");
  }
}

std::string TemporaryFile::read() const {
  std::string bytes(checked_call(lseek(descriptor_, 0, SEEK_END), "cannot read a temporary file"),
                    '\0');
  for (std::size_t done = 0; done < bytes.size();) {
    done += checked_call(
        pread(descriptor_, bytes.data() + done, bytes.size() - done, static_cast<off_t>(done)),
        "cannot read a temporary file");
  }
  return bytes;
}

std::optional<std::string> run_confined(const std::function<std::string()>& work, double bytes,
                                        int seconds) {
  const TemporaryFile reply;
  const pid_t child = checked_call(fork(), "cannot start a process");
  if (child == 0) {
    confine(bytes, seconds);
    answer_and_exit(work, reply);
  }
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) continue;
  std::string text = reply.read();
  if (text.starts_with(refusal_mark)) throw InputError("", text.substr(1));
  if (!text.starts_with(answer_mark)) return std::nullopt;
  return std::move(text.erase(0, 1));
}

}  // namespace consensim
