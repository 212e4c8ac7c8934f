#include "support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include <fmt/format.h>

namespace consensim::testing {

namespace fs = std::filesystem;

ScratchFolder::ScratchFolder() {
  std::string pattern = fs::temp_directory_path() / "consensim-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
  path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string ScratchFolder::write(std::string_view name, std::string_view bytes) const {
  const fs::path file = path_ / name;
  std::ofstream(file, std::ios::binary) << bytes;
  return file;
}

std::string read_file(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

std::string source_path(std::string_view name) { return fs::path(CONSENSIM_SOURCE_DIR) / name; }

std::string read_case(const std::string& name) {
  return read_file(source_path("tests/cases/" + name));
}

std::optional<std::string> public_data(std::string_view name) {
  const fs::path file = fs::path(source_path("../shared/data")) / name;
  if (fs::exists(file)) return file.lexically_normal();
  if (std::getenv("CONSENSIM_REQUIRE_DATA") != nullptr) {
    throw std::runtime_error(fmt::format("../shared/data/{} is absent", name));
  }
  fmt::print("SKIPPED: ../shared/data/{} is absent\n", name);
  return std::nullopt;
}

}  // namespace consensim::testing
