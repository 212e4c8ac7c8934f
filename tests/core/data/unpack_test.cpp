#include <doctest/doctest.h>

#include <consensim/core/data/packed/unpack.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/numbers/random.hpp>

#include "core/data/reading.hpp"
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

// The same rows or a refusal, however it is cut, and wherever a byte is changed.
void check_damage(const std::string& name, const std::string& keys, std::size_t step) {
  CAPTURE(name);
  const std::string whole = read_file(source_path("tests/fuzz/seeds/" + name));
  const Grid rows = data_in(whole, keys).rows;
  Random random(Stream().child(name));
  for (std::size_t i = 0; i < whole.size(); i += 1 + random.bits() % step) {
    CAPTURE(i);
    std::string changed = whole;
    changed[i] = static_cast<char>(changed[i] ^ (1 + random.bits() % 255));
    // A file that ends just where one of its streams does is whole, as far as anyone can tell.
    const std::size_t cut = packing_of(whole.substr(i)).empty() ? i : i + 1;
    for (const std::string& bytes : {changed, whole.substr(0, cut)}) {
      try {
        const Grid read = data_in(bytes, keys).rows;
        CHECK(read == rows);
      } catch (const InputError& error) {
        check_mentions(error.what(), {"rows"});
      }
    }
  }
}

}  // namespace

TEST_CASE("a packed file gives its text, and the limit applies to what comes out") {
  for (const std::string name : {"rows.gz", "parts.gz", "rows.bz2", "rows.xz", "rows.zip",
                                 "rows.tar.gz", "parts.bz2", "parts.xz", "parts.zst"}) {
    CAPTURE(name);
    CHECK(read_text(packed(name)) == packed_rows());
    check_refusal([&] { read_text(packed(name), 1000); }, {name, "unpacks to more", "1000 bytes"});
  }
  CHECK(read_text(source_path("tests/core/data/swollen.bz2")).size() == 17'200'000);
  check_refusal([] { read_text(packed("two.zip")); }, {"several files", "a.csv", "b.csv"});
  check_refusal([] { read_text(packed("book.zip")); }, {"workbook", "CSV"});
}

TEST_CASE("a packed file that is damaged or cut short never gives other rows") {
  for (const std::string name : {"rows.gz", "parts.gz", "rows.bz2", "parts.bz2", "rows.xz",
                                 "parts.xz", "parts.zst", "rows.zip", "rows.tar.gz"}) {
    check_damage("unpack/" + name, "", 1);
  }
  check_damage("variables/rows.npz", R"("variable": "X", "labels": {"variable": "y"})", 3);
  check_damage("variables/csr.npz", R"("target": 0)", 5);
  check_damage("variables/line.mat", "", 9);
}

TEST_CASE("every member and every end is checked, and odd but sound files are read") {
  const auto text_of = [](const std::string& name) {
    return read_text(source_path("tests/cases/" + name));
  };
  check_refusal([&] { text_of("damaged-member.csv.gz"); }, {"gzip", "damaged"});
  check_refusal([&] { text_of("cut-short.bz2"); }, {"bzip2", "cut short"});
  CHECK(text_of("from-macos.zip").size() == 27'783);
  CHECK(text_of("parallel.zst").ends_with("\n999 1000\n"));
  const std::string whole = read_file(packed("rows.gz"));
  CHECK(data_in(whole + std::string(512, '\0')).rows.size() == 200);
  check_refusal([&] { data_in(whole + std::string("3,4\n\0", 5)); }, {"damaged"});
}
