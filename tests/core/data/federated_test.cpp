// Data as people have it: by client, with words, with a test file, or saved by MATLAB and NumPy.
#include <doctest/doctest.h>

#include "core/data/reading.hpp"
#include "support/advice.hpp"
#include "support/refusal.hpp"

using namespace consensim;
using namespace consensim::testing;

namespace {

using Holdings = std::vector<std::vector<std::size_t>>;

Understood with_test(std::string_view training, std::string_view test, const std::string& keys,
                     Targets targets = Targets::classes) {
  return data_in(training, keys, targets, {.test = test});
}

Understood by_client(std::string_view text, NodeId nodes, const std::string& split = "",
                     const std::string& keys = "") {
  return data_in(text, R"("split": {"type": "column", "column": "client_id")" + split + "}" + keys,
                 Targets::numbers, {.nodes = nodes});
}

std::string saved_variables(const std::string& name) {
  return read_file(source_path("tests/fuzz/seeds/variables/" + name));
}

}  // namespace

TEST_CASE("a column gives each client a node") {
  const Understood clients = by_client(read_case("clients.csv"), 2);
  CHECK(clients.held == Holdings{{0, 1}, {2, 3}});
  CHECK(clients.rows == Grid{{1, 2}, {2, 4}, {3, 6}, {4, 8}});
  check_refusal([] { by_client(read_case("clients.csv"), 3); }, {"2 distinct values", "3 nodes"});

  const std::string last = "a,y,client_id\n1,1,10\n2,2,9\n3,3,10\n4,4,\n";
  const std::string drop = ", " + advice_of([&] { by_client(last, 2); }, "missing");
  CHECK(by_client(last, 2, "", drop).held == Holdings{{1}, {0, 2}});
  CHECK(by_client(last, 2, "", drop).training.owner_names == std::vector<std::string>{"9", "10"});
  CHECK(by_client(last, 2, R"(, "values": [10, "9"])", drop).held == Holdings{{0, 2}, {1}});
  check_refusal([&] { by_client(last, 2, R"(, "values": [10])", drop); }, {"lacks \"9\""});
  check_refusal(
      [] {
        by_client("client_id,a,y\na,1,1\nb,2,2\nc,3,3\nc,4,4\nc,5,5\nc,6,6\nc,7,7\nc,8,8\n", 3, "",
                  R"(, "test": {"share": 0.6})");
      },
      {"without a row"});
}

TEST_CASE("rows stay with their clients when others are set aside or dropped") {
  std::string text = "client_id,a,y\n";
  for (int row = 0; row < 60; ++row)
    text += std::to_string(row % 3) + ",1," + std::to_string(row % 3) + "\n";
  const Understood shared = by_client(text, 3, "", R"(, "test": {"share": 0.25})");
  for (std::size_t node = 0; node < 3; ++node) {
    for (const std::size_t row : shared.held[node]) CHECK(shared.training.targets[row] == node);
  }
  CHECK(data_in("1,1\nNA,2\n3,3\n4,4\n",
                R"("missing": "drop", "split": {"type": "given", "rows": [2, 2]})",
                Targets::numbers, {.nodes = 2})
            .held == Holdings{{0}, {1, 2}});
}

TEST_CASE("words become features, by the advice that a refusal gives") {
  const std::string training = read_case("census-train.csv");
  const std::string test = read_case("census-test.csv");
  std::string keys = advice_of([&] { with_test(training, test, ""); }, "categories");
  keys += ", " + advice_of([&] { with_test(training, test, keys); }, "same_labels");
  const Understood census = with_test(training, test, keys);
  CHECK(census.rows == Grid{{30, 0, 1, 5, 1}, {50, 1, 0, 9, 0}, {20, 0, 1, 4, 1}});
  CHECK(grid_of(*census.test) == Grid{{31, 0, 1, 5, 1}, {52, 1, 0, 9, 0}});

  const std::string one_hot = R"("categories": "one_hot")";
  const Understood odd =
      with_test("k,y\n0,1\n2,2\nmany,3\n", "k,y\nfew,1\n2,1\n", one_hot, Targets::numbers);
  CHECK(odd.rows == Grid{{1, 0, 0, 1}, {0, 1, 0, 2}, {0, 0, 1, 3}});
  CHECK(grid_of(*odd.test) == Grid{{0, 0, 0, 1}, {0, 1, 0, 1}});
  check_mentions(odd.warnings, {"\"many\" among its numbers", "\"few\" in column \"k\""});
  check_mentions(data_in("k,y\nRed,1\nred.,2\n", one_hot, Targets::classes).warnings,
                 {"another for \"red.\""});
  check_refusal([&] { with_test("k,y\n1,1\n2,2\n", "k,y\nx,1\n", one_hot); }, {"only numbers"});
  check_refusal([&] { data_in("cap,kind\nflat,good\nbell,bad\n", one_hot, Targets::classes); },
                {"\"header\""});
  CHECK(data_in("@relation r\n@attribute k {b,a}\n@attribute y real\n@data\n{1 1}\na,2\n?,3\n",
                one_hot + R"(, "missing": "drop")")
            .rows == Grid{{0, 1, 1}, {1, 0, 2}});
}

TEST_CASE("a test file's columns are matched by name") {
  const std::string training = read_case("order-train.csv");
  for (const std::string& test :
       {read_case("order-test.csv"), std::string("Y,more,b,A\nyes,7,0,2\nno,7,0,-2\n"),
        std::string("answer,b,a\nyes,0,2\nno,0,-2\n"), std::string("2,0,yes\n-2,0,no\n")}) {
    CAPTURE(test);
    CHECK(grid_of(*with_test(training, test, "").test) == Grid{{2, 0, 1}, {-2, 0, 0}});
  }
  check_refusal([&] { with_test(training, "a,c,y\n1,2,yes\n", ""); }, {"lacks the feature \"b\""});
  check_refusal([&] { with_test(training, "b,a\n1,2\n", ""); }, {"lacks the target"});
}

TEST_CASE("headers, truth values and quoted marks mean what they say") {
  const auto classes = [](const std::string& name, const std::string& keys = "") {
    return data_in(read_case(name), keys, Targets::classes);
  };
  CHECK(classes("pandas-header.csv").rows == Grid{{0.5, 1.5, 0}, {1.5, 2.25, 1}, {2.5, 3.5, 0}});
  check_refusal([] { data_in("0,1,pet\n1,2,cat\n3,4,dog\n5,6,cat\n"); }, {"\"header\""});
  const Understood first =
      classes("label-first.csv", advice_in(classes("label-first.csv").warnings, "target"));
  CHECK(first.rows[1] == std::vector<double>{20, 0, 1});
  CHECK(first.warnings.empty());
  CHECK(data_in(read_case("booleans.csv")).rows == Grid{{1, 1, 2}, {2, 0, 4}, {3, 1, 1}});
  CHECK(data_in("TRUE,false\nFALSE,true\n").rows == Grid{{1, 0}, {0, 1}});
  CHECK(classes("quoted-missing.arff").rows == Grid{{1, 0}, {2, 1}, {3, 2}});
  CHECK(data_in("1,2,3\n", R"("names": ["y", "a", "b"], "target": "y", "ignore": ["a"])").rows ==
        Grid{{3, 1}});
}

TEST_CASE("one-hot labels are classes") {
  const std::string features = read_case("one-hot-features.npy");
  const std::string labels = read_case("one-hot-labels.npy");
  const Grid rows = data_in(features, "", Targets::classes, {.labels = labels}).rows;
  for (std::size_t row = 0; row < 6; ++row) CHECK(rows.at(row).back() == row % 3);
  check_refusal([&] { data_in(features, "", Targets::numbers, {.labels = labels}); },
                {"3 columns"});
  check_refusal([] { data_in("1\n2\n", "", Targets::classes, {.labels = "0,1\n1,1\n"}); },
                {"line 2", "a 1 among zeros"});
}

TEST_CASE("the arrays of .mat and .npz files are chosen by name") {
  const Grid rows{{1, 0, 5}, {0, 2, 6}, {3, 4, 7}};
  for (const std::string name : {"rows.npz", "rows.mat"}) {
    const std::string bytes = saved_variables(name);
    std::string keys = advice_of([&] { data_in(bytes); }, "variable");
    keys += ", " + advice_of([&] { data_in(bytes, keys); }, "labels");
    CHECK(data_in(bytes, keys).rows == rows);
    check_refusal([&] { data_in(bytes, R"("variable": "Z")"); }, {"\"X\" (3 by 2)"});
  }
  const std::string chosen = R"("variable": "X", "labels": {"variable": "y"})";
  const Understood both =
      data_in(saved_variables("compressed.mat"),
              chosen + R"(, "test": {"variable": "X_test", "labels": {"variable": "y_test"}})",
              Targets::numbers);
  CHECK(both.rows == rows);
  CHECK(grid_of(*both.test) == Grid{rows[0], rows[1]});
  CHECK(data_in(read_case("features-and-labels.npz"), chosen).rows ==
        Grid{{1, 0, 0, 0}, {0, 1, 0, 1}, {0, 0, 1, 2}});
  check_refusal([] { data_in(read_case("sparse.npz")); }, {"labels", "target"});
  CHECK(data_in(read_case("sparse.npz"), R"("target": 2)").rows ==
        Grid{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
  check_refusal([] { data_in(saved_variables("cells.mat")); },
                {"\"parts\" (not numbers)", "cells"});
  check_refusal([] { data_in("1,2\n", R"("variable": "X")"); }, {"neither"});
}

TEST_CASE("an array that is no whole table must be told where its targets are") {
  const std::string cube = read_file(source_path("tests/fuzz/seeds/data_formats/cube.npy"));
  for (const std::string& bytes : {cube, read_case("sparse.npz")}) {
    check_refusal([&] { data_in(bytes); }, {R"(another file, with "labels", or)", "\"target\""});
  }
  check_refusal([&] { data_in(cube, "", Targets::numbers, {.labels = "1\n2\n3\n", .test = cube}); },
                {"test.txt", R"("labels" under "test")"});
}

TEST_CASE("a .mat file cannot claim more than the limit") {
  std::string bytes = saved_variables("rows.mat");
  bytes.replace(160, 8, "\xff\xff\xff\x01\xff\xff\xff\x01");  // the shape of its first array
  check_refusal([&] { data_in(bytes, R"("variable": "X", "target": 0)"); }, {"limit"});
}

TEST_CASE("JSON is refused as what it is") {
  check_refusal(
      [] { data_in(R"({"users": ["f0"], "num_samples": [1], "user_data": {"f0": {}}})"); },
      {"LEAF"});
  check_refusal([] { data_in("{\n\"start\": {},\n\"intervals\": []\n}\n"); }, {"iperf"});
  check_refusal([] { data_in("[{\"a\": 1, \"y\": 2},\n{\"a\": 2, \"y\": 3}]"); }, {"JSON", "CSV"});
}
