// Files for tests: a scratch folder, and the public data sets kept beside the checkout.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include <consensim/core/settings/value.hpp>

namespace consensim::testing {

// A new empty folder, removed with its contents at the end of the test.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  // Writes a file into the folder and returns its path.
  std::string write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

std::string read_file(const std::filesystem::path& path);

// A path in the checkout.
std::string source_path(std::string_view name);

// The bytes of a file in tests/cases.
std::string read_case(const std::string& name);

// Prints the line by which ./setup counts the running test as skipped.
void report_skip(std::string_view reason);

// Each public file's entry by its name. Its right answers are under "expected".
const Value& public_files();

// A listed file under ../shared/data, or a folder of them. When one is absent, reports a skip and
// returns nothing, or throws if CONSENSIM_REQUIRE_DATA is set.
std::optional<std::string> public_data(const std::string& name);

}  // namespace consensim::testing
