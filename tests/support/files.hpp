// Files for tests: a scratch folder, and the public data sets kept beside the checkout.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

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

// A file under ../shared/data. When it is absent, reports a skip and returns nothing, or throws
// if CONSENSIM_REQUIRE_DATA is set.
std::optional<std::string> public_data(std::string_view name);

}  // namespace consensim::testing
