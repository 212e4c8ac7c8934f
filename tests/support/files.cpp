#include "support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <consensim/core/settings/json.hpp>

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

void report_skip(std::string_view reason) {
  fmt::print("SKIPPED: {} ({})\n", doctest::getContextOptions()->currentTest->m_name, reason);
}

const Value& public_files() {
  static const Value files = parse_json(read_file(source_path("tests/public_data/files.json")));
  return files;
}

std::optional<std::string> public_data(const std::string& name) {
  const fs::path folder = fs::path(source_path("../shared/data")).lexically_normal();
  bool listed = false;
  for (const auto& [file, entry] : public_files().object()) {
    if (file != name && !file.starts_with(name + "/")) continue;
    listed = true;
    if (fs::exists(folder / file)) continue;
    if (std::getenv("CONSENSIM_REQUIRE_DATA") != nullptr) {
      throw std::runtime_error(fmt::format("../shared/data/{} is absent", file));
    }
    report_skip("needs public data");
    return std::nullopt;
  }
  if (!listed) throw std::runtime_error(name + " is not in tests/public_data/files.json");
  return folder / name;
}

}  // namespace consensim::testing
