// Classes, scaling and test rows.
#include <algorithm>
#include <cmath>

#include <doctest/doctest.h>

#include "core/data/reading.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

using Column = std::vector<double>;

TEST_CASE("classes are numbered in order of number, or else of text") {
  using enum Targets;
  CHECK(data_in("10 1:1\n9 1:1\n-3 1:1\n9.0 1:1\n", "", classes).training.targets ==
        Column{2, 1, 0, 1});
  CHECK(data_in("x,y\n1,b\n1,C\n1,a\n1,B\n", "", classes).training.targets == Column{1, 2, 0, 1});
  check_refusal([] { data_in("1 1:1\n1 1:2\n", "", classes); }, {"two classes or more"});
  std::string measured;
  for (int row = 0; row < 150; ++row) measured += std::to_string(row) + ".5 1:1\n";
  check_refusal([&] { data_in(measured, "", classes); }, {"many rows share", "has 150"});
}

TEST_CASE("the labels under positive count as +1") {
  using enum Targets;
  const char* digits = "1 1:1\n2 1:1\n3 1:1\n";
  CHECK(data_in(digits, R"("positive": [1, "3"])", labels).training.targets == Column{1, -1, 1});
  CHECK(data_in("x,y\n1,M\n1,B\n", R"("positive": "b")", labels).training.targets == Column{-1, 1});
  check_refusal([&] { data_in(digits, "", labels); }, {"has 3", "positive", "softmax"});
  check_refusal([&] { data_in(digits, R"("positive": [1, 4])", labels); },
                {"data.positive[1]", "no row"});
  check_refusal([&] { data_in(digits, R"("positive": [1, 2, 3])", labels); }, {"no class"});
  check_refusal([&] { data_in(digits, R"("positive": 1)", numbers); },
                {"data.positive", "two classes"});
}

TEST_CASE("scaling keeps zeros, and spares the intercept") {
  const char* text = "1 1:3e200 3:-4e200\n2\n";
  const Dataset unit =
      data_in(text, R"("scale": "unit_rows", "intercept": true)", Targets::numbers).training;
  CHECK(unit.features.dense(0) == Column{0.6, 0, -0.8, 1});
  CHECK(unit.features.dense(1) == Column{0, 0, 0, 1});
  CHECK(data_in("1 2:8\n", R"("scale": 0.25)", Targets::numbers).training.features.dense(0) ==
        Column{0, 2});
  check_mentions(
      data_in("1 1:8\n1 1:2\n", R"("scale": 2, "standardize": true)", Targets::numbers).warnings,
      {"undoes"});
}

TEST_CASE("test rows are read and scaled as the training rows were") {
  using enum Targets;
  const Understood scaled = data_in("1,5\n3,7\n", R"("standardize": true, "intercept": true)",
                                    numbers, {.test = "6,9\n"});
  CHECK(scaled.test->features.dense(0) == Column{4, 1});
  const char* training = "b 0:1 2:1\nc 1:1\n";
  const Understood narrow = data_in(training, "", classes, {.test = "c 1:5\na 1:6 7:1\n"});
  CHECK(narrow.test->features.dense(0) == Column{0, 5, 0});
  CHECK(narrow.test->targets == Column{1, -1});
  check_mentions(narrow.warnings, {"1 value past index 2", "1 test row"});

  check_refusal([] { data_in("1 1:1\n", "", numbers, {.test = "1 0:1\n"}); },
                {"test.txt", "index 0"});
  check_refusal([] { data_in("1 1:1\n-1 1:1\n", "", labels, {.test = "1 1:1\n0 1:1\n"}); },
                {"test.txt", "\"0\""});
  check_refusal([] { data_in("1,2\n", "", numbers, {.test = "1,2,3\n"}); },
                {"test.txt", "2 features"});
  check_refusal([] { data_in("1,2\n", R"("test": {})", numbers); }, {"data.test", "share"});
}

TEST_CASE("a share of the rows is set aside before anything is learned from them") {
  std::string text;
  for (int row = 0; row < 200; ++row)
    text += std::to_string(row) + " 1:" + std::to_string(row) + "\n";
  const Understood rows =
      data_in(text, R"("test": {"share": 0.25}, "standardize": true)", Targets::numbers);
  CHECK(rows.test->targets.size() == 50);
  Column all = rows.training.targets;
  double mean = 0;
  for (std::size_t row = 0; row < all.size(); ++row) mean += rows.training.features.dense(row)[0];
  CHECK(std::abs(mean) < 1e-12);
  all.insert(all.end(), rows.test->targets.begin(), rows.test->targets.end());
  std::ranges::sort(all);
  for (int row = 0; row < 200; ++row) CHECK(all.at(row) == row);
  // A file that is sorted by class must not lose one end.
  CHECK(std::abs(rows.test->targets[25] - 100) < 40);
  check_refusal([] { data_in("1,2\n", R"("test": {"share": 0.1})", Targets::numbers); }, {"none"});
}

}  // namespace
}  // namespace consensim::testing
