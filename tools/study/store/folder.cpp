#include <algorithm>
#include <array>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/core/folder_format.hpp>
#include <consensim/study/store/folder.hpp>

namespace consensim {
namespace {

namespace fs = std::filesystem;

constexpr auto result_names = std::to_array<std::string_view>(
    {"report.html", "runs.csv", "summary.csv", "traces.csv", "estimates.csv", "nodes.csv",
     "transmissions.csv", "showcase.json", "caveats.json", "scenario.json", "shard.json",
     "shard.keys"});

// Listed before any is moved, which would disturb the listing.
std::vector<fs::path> files_in(const fs::path& folder) {
  if (!fs::is_directory(folder)) return {};
  return {fs::directory_iterator(folder), fs::directory_iterator()};
}

// A process that was killed as it made the folder leaves an empty format file.
bool is_unused(const fs::path& folder) {
  return std::ranges::all_of(files_in(folder), [](const fs::path& file) {
    return file.filename() == format_file && fs::is_empty(file);
  });
}

bool is_timeline(const fs::path& file) {
  return file.extension() == ".json" &&
         file.stem().string().find_first_not_of("0123456789") == std::string::npos;
}

// Moves the staged file of this name into place, or else removes the old one.
void replace(const fs::path& staged, const fs::path& published) {
  if (fs::exists(staged)) {
    fs::rename(staged, published);
  } else {
    fs::remove(published);
  }
}

}  // namespace

ResultFolder::ResultFolder(fs::path path) : path_(std::move(path)) {
  if (fs::exists(path_) && !fs::is_directory(path_)) {
    throw InputError(path_, "this is a file; results need a folder");
  }
  if (!is_unused(path_)) {
    if (!fs::exists(path_ / format_file)) {
      throw InputError(path_,
                       "this folder holds files that are not consensim's results; choose "
                       "a new or empty one");
    }
    check_format(path_);
  }
  std::error_code failure;
  made_folder_ = fs::create_directories(path_, failure);
  if (failure) throw std::system_error(failure, "cannot create " + path_.string());

  // The format file is never replaced, so it can carry the lock.
  File& format = lock_.emplace(path_ / format_file, File::Access::write);
  if (!format.try_lock()) {
    throw InputError(path_, "another consensim is writing here; wait, or choose another folder");
  }
  made_files_ = format.size() == 0 && !fs::exists(path_ / journal_name);
  if (format.size() == 0) format.write(0, format_file_text());
  journal_.emplace(path_ / journal_name, File::Access::write);
  logbook_.emplace(path_, File::Access::write);
}

void ResultFolder::withdraw() {
  if (!made_files_) return;
  std::error_code ignored;
  fs::remove(path_ / journal_name, ignored);
  fs::remove(path_ / format_file, ignored);
  if (made_folder_) fs::remove(path_, ignored);  // which fails unless it is empty
}

void Output::write(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() >= 1 << 16) flush();
}

void Output::close() {
  flush();
  file_.close();
}

void Output::flush() {
  file_.write(written_, buffer_);
  written_ += buffer_.size();
  buffer_.clear();
}

Draft::Draft(fs::path folder) : folder_(std::move(folder)), staging_(folder_ / ".draft") {
  fs::remove_all(staging_);
  fs::create_directory(staging_);
}

Draft::~Draft() {
  std::error_code ignored;
  fs::remove_all(staging_, ignored);
}

Output& Draft::open(std::string_view name) { return open_.emplace_back(staging_ / name); }

void Draft::write(std::string_view name, std::string_view text) {
  fs::create_directory((staging_ / name).parent_path());
  write_whole_file(staging_ / name, text);
}

void Draft::publish() {
  for (Output& output : open_) output.close();
  for (const std::string_view name : result_names) replace(staging_ / name, folder_ / name);

  const fs::path events = folder_ / "events";
  const fs::path staged_events = staging_ / "events";
  for (const fs::path& old : files_in(events)) {
    if (is_timeline(old)) replace(staged_events / old.filename(), old);
  }
  for (const fs::path& staged : files_in(staged_events)) {
    fs::create_directory(events);
    fs::rename(staged, events / staged.filename());
  }
  if (fs::is_directory(events) && fs::is_empty(events)) fs::remove(events);
}

}  // namespace consensim
