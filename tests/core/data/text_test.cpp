#include <filesystem>
#include <sstream>

#include <doctest/doctest.h>

#include <consensim/core/data/csv.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/numbers/random.hpp>

#include "support/files.hpp"
#include "support/refusal.hpp"

using namespace consensim;
using namespace consensim::testing;
using namespace std::string_literals;

namespace {

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

using Records = std::vector<std::vector<std::string>>;

Records records_of(const std::string& text) {
  std::istringstream in(text);
  Records records;
  for (CsvReader csv(in, "runs.csv"); csv.next();) {
    records.emplace_back(csv.cells().begin(), csv.cells().end());
  }
  return records;
}

}  // namespace

TEST_CASE("every encoding and line end gives the same text") {
  const std::string text = "K\u00f6ln 5\u20ac\nb\n";
  CHECK(decode_text(text, "f") == text);
  CHECK(decode_text("\xef\xbb\xbf" + text, "f") == text);
  CHECK(decode_text("K\xf6ln 5\x80\r\nb\r", "f") == text);
  CHECK(decode_text("K\xf6ln 5\x80\r\r\nb\n\x1a", "f") == text);
  for (const bool big_endian : {false, true}) {
    CHECK(decode_text(utf16(u"\ufeffK\u00f6ln 5\u20ac\r\nb\n", big_endian), "f") == text);
    CHECK(decode_text(utf16(u"K\u00f6ln 5\u20ac\nb\n", big_endian), "f") == text);
    CHECK(decode_text(utf16(u"\ufeff\U0001f30d", big_endian), "f") == "\U0001f30d");
  }
}

TEST_CASE("bytes that are not text are refused with what they are") {
  check_refusal([] { decode_text("\xd0\xcf\x11\xe0", "a.xls"); }, {"a.xls", "workbook"});
  check_refusal([] { decode_text("some text\0 and more"s, "f"); }, {"binary"});
  check_refusal([] { decode_text("\xff\xfe\x00\xd8"s, "f"); }, {"damaged UTF-16"});
  check_refusal([] { decode_text("\xef\xbb\xbf\xf6", "f"); }, {"marked as UTF-8"});
}

TEST_CASE("a file that is missing, a folder or too large is refused") {
  const ScratchFolder folder;
  const std::string path = folder.write("a.txt", "12345");
  CHECK(read_text(path, 5) == "12345");
  check_refusal([&] { read_text(path, 4); }, {"a.txt", "limit of 4 bytes"});
  check_refusal([&] { read_text(path + "x"); }, {"no such file"});
  check_refusal([&] { read_text(folder.path()); }, {"folder"});
  std::filesystem::resize_file(path, limits::file_bytes + 1);
  check_refusal([&] { read_text(path); }, {"larger than the limit"});
}

TEST_CASE("CSV records follow RFC 4180") {
  CHECK(records_of("a,b\r\n\"1,\"\"2\"\"\",\"x\r\ny\"\n,") ==
        Records{{"a", "b"}, {"1,\"2\"", "x\r\ny"}, {"", ""}});
  check_refusal([] { records_of("a,b\n\"x\ny\",2\n3\n"); }, {"runs.csv, line 4", "1 cell"});
  check_refusal([] { records_of("a\n\"b\n"); }, {"line 2", "never closed"});
  check_refusal([] { records_of("a\"b\"\n"); }, {"middle of a cell"});
  check_refusal([] { records_of("\"a\"b\n"); }, {"middle of a cell"});
}

TEST_CASE("text in a CSV cell never starts a formula, and reads back as it was") {
  CHECK(csv_text("admm") == "admm");
  CHECK(csv_text("=1+1") == "'=1+1");
  CHECK(csv_text("-a,\"b\"") == R"("'-a,""b""")");
  constexpr std::string_view letters = "a=+-@\t\r\n,;\"' ";
  Random random{Stream(1)};
  for (int i = 0; i < 2000; ++i) {
    std::string text;
    for (auto size = random.below(5); size > 0; --size)
      text += letters[random.below(letters.size())];
    const std::string cell = records_of("1," + csv_text(text) + "\n").at(0).at(1);
    CHECK(cell.find_first_of("=+-@\t\r") != 0);
    CHECK(text_of_cell(cell) == text);
  }
}
