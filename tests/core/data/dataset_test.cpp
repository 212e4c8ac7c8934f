#include <algorithm>
#include <cmath>
#include <numeric>

#include <doctest/doctest.h>

#include <consensim/core/limits.hpp>

#include "core/data/reading.hpp"
#include "support/refusal.hpp"

using namespace consensim;
using namespace consensim::testing;

namespace {

using Held = std::vector<std::vector<std::size_t>>;

Held split(const std::vector<double>& targets, const std::string& how, NodeId nodes,
           std::uint64_t seed = 1) {
  const Value data = resolved_data(Value::Object{{"path", "unread"}, {"split", parse_json(how)}});
  Dataset dataset{SparseRows(1), targets};
  while (dataset.features.count() < targets.size()) dataset.features.end_row();
  return split_rows(dataset, Settings(data["split"]), nodes, Stream(seed));
}

std::vector<double> four_classes(std::size_t rows) {
  std::vector<double> targets(rows);
  for (std::size_t row = 0; row < rows; ++row) targets[row] = static_cast<double>(row % 4);
  return targets;
}

}  // namespace

TEST_CASE("a data set reads the same in every form") {
  for (const char* text : {
           "1.5,0,3\n-4,5.25,6\n",
           "a,b,y\r\n1.5,0,3\r\n\r\n,,\r\n-4,5.25,6",
           "My data,,\n,,\n\"a, \"\"first\"\"\",\"b\nunit\",y\n\"1.5\", 0 ,\"3\"\n-4,5.25,+6\n",
           "Data set, second try\nsep=;\na;b;y;\n1,5;0;3;\n-4;5,25;6;\n",
           "a b\tc\ty\n1.5\t0\t3\n\u22124\t5.25\t6\n",
           "# a b y\n  1.5   0   3\n -4.0 525e-2 6 # last\n",
           "a,b,y\n1,5 0 3\n-4 5,25 6\n",
           "a|b|y\n1.5|0|3\n-4|5.25|6\n",
           ",a,b,y\n0,1.5,0,3\n1,-4,5.25,6\n",
           ",0,1,2\n0,1.5,0,3\n1,-4,5.25,6\n",
           "\"a\" \"b\" \"y\"\n\"1\" 1.5 0 3\n\"2\" -4 5.25 6\n",
           "2,2,small,large\n1.5,0,3\n-4,5.25,6\n",
           "3 1:1.5 \n6 1:-4 2:5.25\n",
           "# from 0\n3 qid:1 0:1.5 # first\n\n+6\t1:5.25\t0:-4\r\n",
       }) {
    CAPTURE(std::string(text));
    CHECK(data_in(text).rows == Grid{{1.5, 0, 3}, {-4, 5.25, 6}});
  }
}

TEST_CASE("columns are chosen by name in any case, or by index") {
  const char* text = "ID,Price,size,town\n7,10,1,Oslo\n8,20,2,Bern\n";
  CHECK(data_in(text, R"("target": "price", "ignore": ["id", 3])").rows == Grid{{1, 10}, {2, 20}});
  CHECK(data_in(text, R"("ignore": [0, "TOWN"])", Targets::none).rows == Grid{{10, 1}, {20, 2}});
  check_mentions(data_in(text, R"("target": 1, "ignore": [3])").warnings,
                 {"\"ID\" is used as a feature"});
  CHECK(data_in("1 1:2 2:3 3:4\n", R"("ignore": [2])").rows == Grid{{2, 4, 1}});
  CHECK(data_in("2019,2020,y\n1,2,3\n", R"("target": "y")").rows == Grid{{1, 2, 3}});
  CHECK(data_in("2019,2020\n1,2\n", R"("header": true)").rows == Grid{{1, 2}});
  CHECK(data_in("0,1,2\n1,2,3\n", R"("header": false)").rows == Grid{{0, 1, 2}, {1, 2, 3}});

  check_refusal([&] { data_in(text, R"("target": "prize")"); }, {"data.target", "mean \"Price\""});
  check_refusal([&] { data_in(text, R"("target": 4)"); }, {"4 columns", "from 0"});
  check_refusal([&] { data_in(text, R"("ignore": ["town"])"); }, {"data.ignore", "is the target"});
  check_refusal([&] { data_in(text, R"("target": 1)"); }, {"line 2", "\"town\"", "Oslo", "ignore"});
  check_refusal([&] { data_in(text); }, {"line 2", "target \"Oslo\""});
  check_refusal([&] { data_in(text, R"("target": 1)", Targets::none); }, {"no target"});
  check_refusal([] { data_in("a,a,y\n1,2,3\n", R"("target": "a")"); }, {"2 columns of that name"});
  check_refusal([] { data_in("1,2\n", R"("target": "y")"); }, {"no header"});
  check_refusal([] { data_in("1 1:2\n", R"("target": 0)"); }, {"LIBSVM"});
}

TEST_CASE("the greater of two labels is +1") {
  for (const char* text :
       {"0,1\n0,-1\n0,+1\n", "0,1\n0,0\n0,1.0\n", "0,4\n0,2\n0,4\n", "0,10\n0,9\n0,10\n",
        "x,y\n0,yes\n0,No\n0,YES\n", "M 1:0\nB 1:0\nM 1:0"}) {
    CAPTURE(std::string(text));
    CHECK(data_in(text, "", Targets::labels).rows == Grid{{0, 1}, {0, -1}, {0, 1}});
  }
  check_refusal([] { data_in("x,kind\n1,a\n2,b\n3,c\n", "", Targets::labels); },
                {"two classes", "\"kind\" has 3", R"("a", "b" and "c")"});
  check_refusal([] { data_in("1,1\n2,1\n", "", Targets::labels); }, {"two classes", "has 1"});
}

TEST_CASE("a missing value is refused with its row, or the row is dropped") {
  for (const std::string mark : {"", "?", "NA", "nan", "#N/A"}) {
    for (const std::string& text :
         {"a,b,y\n1,2,3\n" + mark + ",9,9\n4,0,6\n", "a,b,y\n1,2,3\n9,9," + mark + "\n4,0,6\n",
          "\n3 1:1 2:2\n9 2:9 1:" + mark + "\n6 1:4\n"}) {
      CAPTURE(text);
      check_refusal([&] { data_in(text); }, {"line 3", "row 2", R"("missing": "drop")"});
      const Understood loaded = data_in(text, R"("missing": "drop")");
      CHECK(loaded.rows == Grid{{1, 2, 3}, {4, 0, 6}});
      check_mentions(loaded.warnings, {"dropped 1 row"});
    }
  }
  check_refusal([] { data_in("y,x\nM,\nB,1\nM,2\n", R"("target": 0)", Targets::labels); },
                {"line 2", "missing"});
  CHECK(data_in("a,b,y\n?,2,3\n", R"("ignore": ["a"])").rows == Grid{{2, 3}});
}

TEST_CASE("data that could be misread is refused") {
  const auto refused = [](std::string_view text, std::initializer_list<std::string_view> parts) {
    CAPTURE(std::string(text));
    check_refusal([&] { data_in(text); }, parts);
  };
  refused("a;y\n1,000;2\n3;4\n", {"line 2", "\"1,000\" is ambiguous"});
  refused("a;y\n1,5;2\n1.234;4\n", {"line 2", "line 3", "thousands"});
  refused("a,y\n1,2\n\"1,200.5\",4\n3,4\n", {"line 3", "thousands"});
  refused("1,2,3\n4,5\n6,7,8\n", {"line 2", "2 cells", "3 columns"});
  refused("1,2\n4,5,6\n6,7,8\n", {"line 1", "2 cells"});
  refused("a,y\n1,2\n1,000,5\n3,4\n", {"line 3", "3 cells"});
  refused("1,x,3\n4,5,6\n7,8,9\n", {"line 1", "ambiguous", "\"header\""});
  refused("0,1,2\n4,5,6\n7,8,9\n", {"line 1", "ambiguous", "\"header\""});
  refused("1,2\n#DIV/0!,3\n4,5\n6,7\n", {"line 2", "#DIV/0!"});
  refused("a,y\n1,2\ninf,3\n", {"line 3", "column \"a\"", "finite"});
  refused("a,y\n\"1,2\n", {"line 2", "never closed"});
  refused("1 1:2 1:3\n", {"line 1", "index 1 is given twice"});
  refused("1 1:2\n1 2=3\n", {"line 2", "index:value"});
  refused("1 1:2\n1,2 1:3\n", {"line 2", "ambiguous"});
  refused("1 1:2 4000000000:1\n", {"line 1", "limit of 10000000"});
  refused("1" + std::string(limits::columns, ','), {"line 1", "limit of 100000"});
  refused("1\n2\n", {"no features"});
  check_refusal([] { data_in("1,2\n3,4\n", "", Targets::numbers, {.nodes = 3}); },
                {"2 rows", "3 nodes"});
}

TEST_CASE("a plain file that ends within a row is said to be cut short") {
  const std::string whole = "+1 1:0.5\n-1 2:1\n";
  const std::string last = "-1 1:-2.5e-3 12:1";
  for (std::size_t size = 1; size <= last.size(); ++size) {
    const std::string text = whole + last.substr(0, size);
    CAPTURE(text);
    std::string said;
    try {
      said = data_in(text, R"("missing": "drop")", Targets::labels).warnings;
    } catch (const InputError& error) {
      said = error.what();
    }
    check_mentions(said, {"line 3", "cut short"});
  }
  check_refusal([&] { data_in(whole + "-1 1:"); }, {"line 3", "middle of this row"});
  check_refusal([&] { data_in(whole + "-1 1:\n"); }, {"line 3", R"("missing": "drop")"});
  for (const char* end : {"\n", " # last", "\n# last", "\n "}) {
    CHECK(data_in(whole + last + end).warnings == "");
  }
  check_refusal([] { data_in("1,2,3\n4,5,6\n7,8"); }, {"line 3", "cut short"});
}

TEST_CASE("standardising uses the population variance and spares the intercept") {
  const Understood loaded =
      data_in("1,0.1,7\n2,0.1,8\n6,0.1,9\n", R"("standardize": true, "intercept": true)");
  const double deviation = std::sqrt(14.0 / 3);
  CHECK(loaded.rows ==
        Grid{{-2 / deviation, 0, 1, 7}, {-1 / deviation, 0, 1, 8}, {3 / deviation, 0, 1, 9}});
  check_mentions(loaded.warnings, {"1 constant feature"});
}

TEST_CASE("rows are dealt out in turn, or in runs of their targets") {
  CHECK(split({5, 4, 3, 2, 1}, R"("round_robin")", 2) == Held{{0, 2, 4}, {1, 3}});
  CHECK(split({5, 3, 3, 2, 4}, R"("sorted")", 2) == Held{{3, 1, 2}, {4, 0}});
  const std::vector<double> targets = four_classes(40);
  CHECK(split(targets, R"("shuffled")", 4, 1) == split(targets, R"("shuffled")", 4, 1));
  CHECK(split(targets, R"("shuffled")", 4, 1) != split(targets, R"("shuffled")", 4, 2));
}

TEST_CASE("every split gives each row to one node, and each node a row") {
  Random random{Stream(2)};
  for (const char* how :
       {R"("round_robin")", R"("shuffled")", R"("sorted")",
        R"({"type": "dirichlet", "alpha": 1e-300})", R"({"type": "dirichlet", "alpha": 0.3})",
        R"({"type": "dirichlet", "alpha": 1e300})"}) {
    for (int trial = 0; trial < 20; ++trial) {
      const auto nodes = static_cast<NodeId>(1 + random.below(30));
      std::vector<double> targets = four_classes(nodes + random.below(10 * trial + 1));
      if (trial % 2 == 1) std::ranges::generate(targets, [&] { return random.uniform(); });
      std::vector<int> owners(targets.size());
      const Held held = split(targets, how, nodes, trial);
      CHECK(held.size() == nodes);
      for (const auto& rows : held) {
        CHECK(!rows.empty());
        for (const std::size_t row : rows) ++owners.at(row);
      }
      CHECK(owners == std::vector<int>(targets.size(), 1));
    }
  }
}

TEST_CASE("a node's share of a class has the variance of the Dirichlet law") {
  constexpr int nodes = 5;
  constexpr int trials = 200;
  const std::vector<double> targets = four_classes(2000);
  double squares = 0;
  for (int trial = 0; trial < trials; ++trial) {
    for (const auto& rows :
         split(targets, R"({"type": "dirichlet", "alpha": 0.5})", nodes, trial)) {
      std::vector<double> shares(4, -1.0 / nodes);
      for (const std::size_t row : rows) shares[row % 4] += 1.0 / 500;
      squares += std::inner_product(shares.begin(), shares.end(), shares.begin(), 0.0);
    }
  }
  const double variance = (1.0 / nodes) * (1 - 1.0 / nodes) / (nodes * 0.5 + 1);
  CHECK(squares / (trials * nodes * 4) / variance == doctest::Approx(1).epsilon(0.04));
}

TEST_CASE("the public data sets have their published sizes, sums and labels") {
  if (!public_data("datasets")) return;
  const auto check = [](const char* name, const std::string& keys, Targets targets,
                        std::size_t rows, int features, double target_sum) {
    CAPTURE(std::string(name));
    const Understood loaded = data_in(read_file(*public_data(name)), keys, targets);
    CHECK(loaded.rows.size() == rows);
    CHECK(loaded.training.features.dimension() == features);
    const std::vector<double>& all = loaded.training.targets;
    CHECK(std::accumulate(all.begin(), all.end(), 0.0) ==
          doctest::Approx(target_sum).epsilon(1e-7));
    double sum = 0;
    for (const auto& row : loaded.rows) sum = std::accumulate(row.begin(), row.end() - 1, sum);
    return doctest::Approx(sum).epsilon(1e-8);
  };
  using enum Targets;
  CHECK(check("datasets/heart_scale", "", labels, 270, 13, 120 - 150) == -666.40086);
  CHECK(check("datasets/housing_scale", "", numbers, 506, 13, 506 * 22.532806) == -1496.407764);
  CHECK(check("datasets/agaricus.txt.test", "", labels, 1611, 126, 776 - 835) == 35442);
  check("datasets/winequality-red.csv", "", numbers, 1599, 11,
        3 * 10 + 4 * 53 + 5 * 681 + 6 * 638 + 7 * 199 + 8 * 18);
  check("datasets/wdbc.csv", R"("target": "Diagnosis", "ignore": ["ID"])", labels, 569, 30,
        212 - 357);
  check("datasets/sklearn_breast_cancer.csv", "", labels, 569, 30, 357 - 212);

  const std::string penguins = read_file(*public_data("datasets/penguins.csv"));
  const std::string species = R"("target": "species", "ignore": ["island", "sex"])";
  check_refusal([&] { data_in(penguins, R"("target": "species")", labels); }, {"island", "sex"});
  check_refusal([&] { data_in(penguins, species, labels); }, {"line 5", "row 4", "\"drop\""});
  check_refusal([&] { data_in(penguins, species + R"(, "missing": "drop")", labels); },
                {"has 3", "Adelie", "Chinstrap", "Gentoo"});
  CHECK(data_in(penguins, R"("ignore": [0, 1], "missing": "drop")", labels).rows.size() ==
        344 - 11);
}
