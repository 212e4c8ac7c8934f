#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include "support/files.hpp"

namespace consensim::testing {
namespace {

// They are one CMake target, so the compiler would not object.
TEST_CASE("a folder of the study includes only those before it") {
  const std::vector<std::string> order{"store",    "scenario", "help", "tune",  "plan",
                                       "forecast", "cluster",  "run",  "output"};
  std::size_t folders = 0;
  for (const auto& folder :
       std::filesystem::directory_iterator(CONSENSIM_SOURCE_DIR "/tools/study")) {
    if (!folder.is_directory()) continue;
    ++folders;
    const auto own = std::ranges::find(order, folder.path().filename().string());
    REQUIRE_MESSAGE(own != order.end(), folder.path());
    for (const auto& file : std::filesystem::directory_iterator(folder)) {
      const std::string text = read_file(file.path());
      for (auto later = own + 1; later != order.end(); ++later) {
        CHECK_MESSAGE(text.find("<consensim/study/" + *later + "/") == std::string::npos,
                      file.path());
      }
    }
  }
  CHECK(folders == order.size());
}

}  // namespace
}  // namespace consensim::testing
