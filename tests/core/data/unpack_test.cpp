#include <doctest/doctest.h>

#include <consensim/core/data/file_bytes.hpp>
#include <consensim/core/data/text.hpp>

#include "support/files.hpp"
#include "support/refusal.hpp"

using namespace consensim;
using namespace consensim::testing;

namespace {

// Python's own modules packed these.
std::string packed(const std::string& name) {
  return source_path("tests/fuzz/seeds/unpack/" + name);
}

std::string packed_rows() {
  std::string rows = "a,y\n";
  for (int i = 0; i < 200; ++i) rows += "1,2\n";
  return rows;
}

}  // namespace

TEST_CASE("a packed file gives its text, and the limit applies to what comes out") {
  for (const std::string name :
       {"rows.gz", "parts.gz", "rows.bz2", "rows.xz", "rows.zip", "rows.tar.gz"}) {
    CAPTURE(name);
    CHECK(read_text(packed(name)) == packed_rows());
    check_refusal([&] { read_text(packed(name), 1000); }, {name, "unpacks to more", "1000 bytes"});
  }
  CHECK(read_text(source_path("tests/core/data/swollen.bz2")).size() == 17'200'000);
  check_refusal([] { read_text(packed("two.zip")); }, {"several files", "a.csv", "b.csv"});
  check_refusal([] { read_text(packed("book.zip")); }, {"workbook", "CSV"});
}

TEST_CASE("a packed file that is damaged or cut short never gives other text") {
  const ScratchFolder folder;
  for (const std::string name : {"rows.gz", "rows.bz2", "rows.xz", "rows.zip"}) {
    const std::string whole = read_file(packed(name));
    for (std::size_t i = 10; i < whole.size(); ++i) {
      std::string flipped = whole;
      flipped[i] ^= 4;
      for (const std::string& bytes : {flipped, whole.substr(0, i)}) {
        CAPTURE(name);
        CAPTURE(i);
        try {
          const std::string text = read_text(folder.write(name, bytes));
          CHECK(text == packed_rows());
        } catch (const InputError& error) {
          check_mentions(error.what(), {name});
        }
      }
    }
  }
}
