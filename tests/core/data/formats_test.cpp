// Data sets in formats other than LIBSVM, and the keys of their tables.
#include <doctest/doctest.h>

#include "core/data/reading.hpp"
#include "support/files.hpp"
#include "support/refusal.hpp"

using namespace consensim;
using namespace consensim::testing;

namespace {

// NumPy wrote these.
std::string array_named(const std::string& name) {
  return read_file(source_path("tests/fuzz/seeds/data_formats/" + name));
}

}  // namespace

TEST_CASE("ARFF, Matrix Market and Markdown give the rows that a table does") {
  for (const std::string& text : std::vector<std::string>{
           read_case("data.arff"), read_case("data.mtx"),
           "%%MatrixMarket matrix array integer general\n2 2\n1\n2\n3\n5\n",
           "%%MatrixMarket\u00a0matrix\u00a0array real general\n2 2\n1\n2\n3\n5\n",
           ("% about\n@RELATION 'r s'\n@ATTRIBUTE 'a b'\tREAL\n@attribute y {3, 5}\n\n@DATA\n"
            "{0 1}\n2, '5' % last\n"),
           "Some words.\n\n| a | **y** |\n|--:|:-|\n| 1 | 3 |\n| 2 | 5 |\n\nMore words.\n",
           "   0  1\n0  1  3\n1  2  5\n", ",0,1\n0,1,3\n1,2,5\n"}) {
    CAPTURE(text);
    CHECK(data_in(text).rows == Grid{{1, 3}, {2, 5}});
  }
  CHECK(data_in("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n3 1\n").rows ==
        Grid{{0, 0, 1}, {0, 0, 0}, {1, 0, 0}});
}

TEST_CASE("broken ARFF and Matrix Market are refused at their place") {
  const std::string top = "@relation r\n@attribute a real\n@attribute y real\n@data\n";
  check_refusal([&] { data_in(top + "1\n"); }, {"line 5", "1 value", "2 attributes"});
  check_refusal([&] { data_in(top + "1,2,{5}\n"); }, {"line 5", "weights"});
  check_refusal([&] { data_in(top + "{1 2, 0 1}\n"); }, {"line 5", "rise"});
  check_refusal([&] { data_in(top + "?,2\n"); }, {"line 5", "\"a\"", "missing"});
  const std::string words = "@relation r\n@attribute c {u,v}\n" + top.substr(12) + "u,1,2\n";
  check_refusal([&] { data_in(words); }, {"column \"c\"", "ignore"});
  CHECK(data_in(words, R"("ignore": ["c"])").rows == Grid{{1, 2}});
  const std::string banner = "%%MatrixMarket matrix coordinate real general\n";
  check_refusal([&] { data_in(banner + "2 2 2\n1 1 1\n1 1 2\n"); }, {"given twice"});
  check_refusal([&] { data_in(banner + "9000000000 2 1\n1 1 1\n"); }, {"only 1 value"});
  check_refusal([&] { data_in('\'' + banner + "2 2 1\n1 1 1\n"); }, {"does not start with"});
  check_refusal([&] { data_in(banner + "1 9000000000 1\n1 1 1\n"); }, {"limit"});
}

TEST_CASE("arrays of every type and order give their rows, with labels from a second file") {
  for (const char* name : {"double.npy", "fortran.npy", "half.npy"}) {
    CHECK(data_in(array_named(name)).rows == Grid{{1, 0, -2.5, 3}, {0, 4, 0, 5}, {6, 0, 7, -1}});
  }
  for (const std::string& labels :
       {array_named("labels.npy"), array_named("labels.idx"), std::string("y\n7\n3\n7\n"),
        std::string(",0\n0,7\n1,3\n2,7\n")}) {
    CHECK(data_in(array_named("cube.npy"), "", Targets::numbers, {.labels = labels}).rows ==
          Grid{{-3, -2, -1, 0, 7}, {1, 2, 3, 4, 3}, {5, 6, 7, 8, 7}});
  }
  const Understood images = data_in(array_named("images.idx"), R"("columns": [3, 0])",
                                    Targets::labels, {.labels = "kind\nsea lion\ncat\nsea lion\n"});
  CHECK(images.rows == Grid{{255, 0, 1}, {7, 4, -1}, {11, 8, 1}});
  check_mentions(images.readings, {"labels: 3 labels", "rows: an IDX array of 3 by 2 by 2",
                                   "columns 1 and 2 not used", "3 rows, 2 features"});

  const std::string cube = array_named("cube.npy");
  check_refusal([&] { data_in(cube); }, {"3 by 2 by 2", "\"labels\""});
  check_refusal([&] { data_in(cube, "", Targets::numbers, {.labels = "1\n2\n"}); },
                {"2 labels", "3 rows"});
  check_refusal([&] { data_in(cube, "", Targets::numbers, {.labels = "1,5\n2,6\n3,7\n"}); },
                {"\"columns\": [1]"});
  CHECK(data_in(cube, R"("labels": {"columns": [1]})", Targets::numbers,
                {.labels = "1,5\n2,6\n3,7\n"})
            .rows[2][4] == 7);
  check_refusal([&] { data_in(cube + "x"); }, {"too long"});
  check_refusal([&] { data_in(array_named("words.npy")); }, {"astype(float)"});
  for (std::size_t size = 6; size < cube.size(); ++size) {
    check_refusal([&] { data_in(cube.substr(0, size)); }, {"cut short"});
  }
}

TEST_CASE("the public MNIST files have the sums that NumPy finds") {
  const auto images = public_data("datasets/t10k-images-idx3-ubyte.gz");
  const auto labels = public_data("datasets/t10k-labels-idx1-ubyte.gz");
  if (!images || !labels) return;
  const Value data = resolved_data(
      Value::Object{{"path", *images}, {"labels", *labels}, {"columns", Value::List{300, 406}}});
  Notes notes;
  const Dataset dataset = read_dataset(Settings(data), Targets::numbers, 1, notes).training;
  REQUIRE(dataset.features.count() == 10'000);
  double pixels = 0;
  double products = 0;
  for (std::size_t row = 0; row < 10'000; ++row) {
    pixels += dataset.features.dense(row)[0];
    products += dataset.features.dense(row)[1] * dataset.targets[row];
  }
  CHECK(pixels == 696766);
  CHECK(products == 6103834);
}

TEST_CASE("a last row of totals is pointed out, and the advice leaves it out") {
  const std::string ignore = R"("ignore": ["site"])";
  const std::string advice = R"("skip": {"last": 1})";
  check_mentions(data_in(read_case("total-row.csv"), ignore).warnings, {"line 4", "sum", advice});
  const Understood without = data_in(read_case("total-row.csv"), ignore + ", " + advice);
  CHECK(without.rows == Grid{{1, 2}, {2, 3}});
  CHECK(without.warnings == "");
  check_mentions(data_in("1,2\n2.5,3\n3.5,5\n\n").warnings,
                 {"line 3", "sum of the others", advice});
  check_refusal([] { data_in("1,2\n4,3\n7,7\n3 rows\n"); }, {"line 4", advice});
}

TEST_CASE("every guess about a table has a key, and the reading says what was guessed") {
  CHECK(data_in("junk 1 2\n1:3\n2:5\n9\n", R"("separator": ":", "skip": {"first": 1, "last": 1})")
            .rows == Grid{{1, 3}, {2, 5}});
  CHECK(data_in("Ulm,DE 1 3\nBern,CH 2 5\n", R"("ignore": [0])").rows == Grid{{1, 3}, {2, 5}});
  const std::string cyrillic = "\xe0;\xe1;c\n1;3;0\n2;5;0\n";
  CHECK(
      data_in(cyrillic, "\"encoding\": \"windows-1251\", \"target\": \"\u0431\", \"columns\": [0]")
          .rows == Grid{{1, 3}, {2, 5}});
  CHECK(data_in(cyrillic, R"("target": 1, "ignore": ["c"])").readings ==
        "rows: table; separator semicolon; header; target in column \"\u00e1\"; column \"c\" not "
        "used; 2 rows, 1 feature; taken as Windows-1252, unless \"encoding\" names another\n");
  check_refusal([&] { data_in(cyrillic, R"("encoding": "utf-8")"); }, {"line 1", "data.encoding"});
  check_refusal([&] { data_in(cyrillic, R"("encoding": "nope")"); }, {"data.encoding", "iconv"});
  check_refusal([] { data_in("1,2\n", R"("skip": 1)"); }, {"data.skip", "nothing"});
  check_refusal([] { data_in("a\n1,2\n3,x\n4,5\n6,7\n", R"("skip": 1)"); }, {"line 3"});
  check_refusal([] { data_in("1 1:2\n", R"("skip": 1)"); }, {"data.skip", "LIBSVM"});
  check_refusal([] { data_in("0,1\n0.5,1.5\n2.5,3.5\n"); }, {"ambiguous", "\"header\""});
}
