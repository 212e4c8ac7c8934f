#include <algorithm>
#include <csignal>
#include <map>
#include <thread>

#include <doctest/doctest.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/report/report.hpp>

#include "program.hpp"
#include "support/refusal.hpp"
#include "support/results.hpp"

namespace consensim::testing {
namespace {

namespace fs = std::filesystem;

struct SmallStudy : Shell {
  SmallStudy() {
    scratch.write("small.json", R"({
      "topology": {"type": "complete", "nodes": 8},
      "problem": {"type": "least_squares",
                  "data": {"type": "synthetic", "dimension": 2, "samples": 4}},
      "algorithms": ["admm", {"type": "walk_admm", "penalty": 8}, {"type": "extra", "step_size": 9}]
    })");
  }
};

std::string line_starting(const std::string& text, const std::string& start) {
  const std::size_t at = text.find("\n" + start);
  REQUIRE(at != std::string::npos);
  return text.substr(at + 1, text.find('\n', at + 1) - at - 1);
}

TEST_CASE_FIXTURE(SmallStudy, "run prints the comparison and ranks only what converged") {
  const Ended ended = succeed({"run", "small.json", "--verbose"});
  check_mentions(ended.out, {"small\n", "8 nodes, 28 edges", "mean 1ms), the default",
                             "admm tuned: penalty", "extra diverged: "});
  check_mentions(line_starting(ended.out, "admm "), {"converged", " ms *"});
  check_mentions(line_starting(ended.out, "walk_admm  "), {"bit *"});
  CHECK(line_starting(ended.out, "extra ").find('*') == std::string::npos);
  CHECK(line_starting(ended.out, "extra ").size() == line_starting(ended.out, "method ").size());
  CHECK(read_rows(at("results/small/runs.csv")).size() == 3);
  CHECK(fs::exists(at("results/small/report.html")) == report_available());

  const Ended quiet = succeed({"run", "--set", "seed=2", "small.json", "--quiet", "--no-report"});
  CHECK(quiet.out.empty());
  CHECK(quiet.err.empty());
  CHECK_FALSE(fs::exists(at("results/small/report.html")));
}

TEST_CASE_FIXTURE(SmallStudy,
                  "the answer comes first, in the words of report, and the rest is brief") {
  const Ended ended = succeed({"run", "small.json", "--set", "trials=3", "--set",
                               "tune.objective=each", "--set", "algorithms.extra.step_size=tune"});
  std::map<double, std::string> by_time;
  for (const CsvRow& row : read_rows(at("results/small/summary.csv"))) {
    if (row.at("tuned_for") == "time")
      by_time[std::stod(row.at("time_s_median"))] = row.at("algorithm");
  }
  const std::string winner = by_time.begin()->second;
  REQUIRE(ended.out.starts_with("small\n" + winner));
  const std::string sentence = line_starting(ended.out, winner);
  check_mentions(sentence,
                 {" on time with ", std::next(by_time.begin())->second + " takes ", "3 trials"});
  CHECK(line_starting(ended.out, "method ").find("time") <
        line_starting(ended.out, "method ").find("iterations"));
  check_mentions(ended.out, {"9 runs: 3 algorithms x 3 trials"});
  CHECK(std::ranges::count(ended.out + ended.err, '\n') <= 20);
  CHECK(ended.out.find("flop") == std::string::npos);
  if (report_available()) CHECK(succeed({"report", "results/small"}).out.starts_with(sentence));
}

TEST_CASE_FIXTURE(SmallStudy, "a budget is named, and spending it is no failure") {
  const Ended ended =
      succeed({"run", "small.json", "--no-report", "--set", "stop.bits=30000", "--set",
               "stop.error=0", "--set", "algorithms.extra.step_size=0.01"});
  check_mentions(line_starting(ended.out, "With a budget of 30,000 bits, "),
                 {"on the final error"});
  const std::size_t start = ended.out.find("\nmethod ");
  const std::string table = ended.out.substr(start, ended.out.find("\n\n", start) - start);
  CHECK(table.find("final error") < table.find("iterations"));
  CHECK(table.find_first_of("()") == std::string::npos);
  CHECK(ended.out.find("budget_limit") == std::string::npos);
}

TEST_CASE_FIXTURE(SmallStudy, "the legend explains a spread only where the table has one") {
  const Ended ended = succeed({"run", "small.json", "--no-report", "--set", "trials=2", "--set",
                               "stop.bits=3000", "--set", "stop.error=0"});
  check_mentions(ended.out, {"Medians of the trials."});
  CHECK(ended.out.find("±") == std::string::npos);
}

TEST_CASE_FIXTURE(SmallStudy,
                  "a brief study that has to wait its turn leaves no progress in a log") {
  Process process(scratch.path(), {"run", "small.json", "--no-report", "--jobs", "1", "--set",
                                   "trials=60", "--set", "algorithms.admm.penalty=1"});
  while (process.running() && !fs::exists(at("results/small/unfinished")))
    std::this_thread::yield();
  process.signal(SIGSTOP);
  std::this_thread::sleep_for(std::chrono::milliseconds(2100));  // a terminal's table is then due
  process.signal(SIGCONT);
  CHECK(process.wait().err == "Results are in results/small\n");
}

TEST_CASE_FIXTURE(SmallStudy, "each warning about loss comes once") {
  const std::string warnings =
      succeed({"run", "small.json", "--no-report", "--set", "network.loss=0.1", "--set",
               "stop.iterations=300", "--set", R"(algorithms=["admm", "extra", "push_diging"])"})
          .err;
  for (const char* words : {"lost for good", "reach the target", "network.retransmit"}) {
    CHECK(warnings.find(words) != std::string::npos);
    CHECK(warnings.find(words) == warnings.rfind(words));
  }
}

TEST_CASE_FIXTURE(SmallStudy, "work has its own table, with no mark for doing none") {
  const Ended ended = succeed({"run", "small.json", "--no-report", "--verbose", "--set",
                               "algorithms.extra.step_size=tune", "--set", "stop.messages=50000"});
  check_mentions(line_starting(ended.out, "  budget "), {"50,000 messages"});
  const std::string work = ended.out.substr(ended.out.find("\nwork "));
  check_mentions(line_starting(work, "work "), {"gradient rows", "solves", "flops"});
  const std::string extra = line_starting(work, "extra ");
  check_mentions(extra, {"none  ", "flop"});
  CHECK(extra.find('*') > extra.find("flop"));  // it alone reads gradient rows
  const std::string caveat = line_starting(work, "Time ");
  check_mentions(caveat, {"communication only", "network.work"});
  CHECK(caveat.size() <= 100);
}

TEST_CASE_FIXTURE(SmallStudy, "few sweep points get a table each, and many a pivot") {
  const auto print = [&](const std::string& seeds) {
    return succeed({"run", "small.json", "--no-report", "--set", "trials=2", "--set",
                    "algorithms.admm.penalty=1", "--set", "sweep.seed=" + seeds})
        .out;
  };
  check_mentions(print("[1, 2]"), {"\nseed = 2\nmethod", "±"});
  check_mentions(print("[1, 2, 3, 4, 5, 6, 7]"), {"\ntime\nseed ", "status and error"});
}

TEST_CASE_FIXTURE(SmallStudy, "the heading names a key that only the sweep sets") {
  check_mentions(
      succeed({"run", "small.json", "--no-report", "--set", "sweep.problem.l2=[1, 2]"}).out,
      {"samples 4), l2 swept)"});
}

TEST_CASE_FIXTURE(SmallStudy, "the least median is marked, as in the report, whatever the means") {
  // A close race, in which mean and median often disagree.
  const std::string twins = R"(algorithms=[{"type": "walk_admm", "label": "a", "penalty": 8},
    {"type": "walk_admm", "label": "b", "penalty": 8.1}])";
  int disagreements = 0;
  for (int seed = 1; seed <= 20; ++seed) {
    const Ended ended = succeed({"run", "small.json", "--no-report", "--verbose", "--set", twins,
                                 "--set", "trials=5", "--set", "seed=" + std::to_string(seed)});
    const auto rows = read_rows(at("results/small/summary.csv"));
    const auto first_wins = [&](const std::string& column) {
      const Words times = column_of(rows, column);
      return std::stod(times[0]) <= std::stod(times[1]);
    };
    const std::string line = line_starting(ended.out, "a  ");
    const bool time_is_marked = line.find('*', line.rfind("±")) != std::string::npos;
    CHECK(time_is_marked == first_wins("time_s_median"));
    disagreements += first_wins("time_s_median") != first_wins("time_s_mean") ? 1 : 0;
  }
  CHECK(disagreements > 0);
}

TEST_CASE_FIXTURE(SmallStudy, "a table that is too wide for the terminal comes in parts") {
  const Words run{"run", "small.json", "--no-report", "--verbose", "--set", "trials=2"};
  const Words narrow{"sh", "-c", R"(script -qec "stty cols 80; $0 $*" /dev/null)"};
  const std::string shown = succeed(run, narrow).out;
  const std::string rest = shown.substr(shown.rfind("\nmethod "));
  check_mentions(line_starting(shown, "method "), {"status", "iterations"});
  check_mentions(line_starting(rest, "method "), {"status", "time", "error"});
  for (const std::string& part : {shown, rest}) {
    CHECK(line_starting(part, "method ").size() <= 81);  // with its carriage return
  }
  check_mentions(line_starting(succeed(run).out, "method "), {"iterations", "error"});
}

TEST_CASE_FIXTURE(SmallStudy, "bad input exits with 2 and writes nothing") {
  const auto check_refused = [&](const Words& words, std::string_view part) {
    const Ended ended = consensim(words);
    CHECK(ended.status == 2);
    CHECK(ended.out.empty());
    check_mentions(ended.err, {part});
    CHECK_FALSE(fs::exists(at("results")));
  };
  check_refused({"run", "small.json", "--set", "sweep.topology.nodes=[4, -1]"}, "nodes = -1");
  check_refused({"run", "absent.json"}, "absent.json");
  check_refused({"run", "small.json", "--jobs", "0"}, "--jobs");
  check_refused({"run", "small.json", "--engine", "fast"}, "events");
  check_refused({"run", "small.json", "--colour"}, "--colour");
  check_refused({"run", "small.json", "--out", "."}, "not consensim's");
  check_refused({"check", "small.json", "--set", "network.latency=5"}, "needs a unit");
  check_refused({"rnu"}, "did you mean \"run\"");
  check_refused({}, "Examples:");
}

TEST_CASE_FIXTURE(SmallStudy, "check counts runs, and help gives examples") {
  check_mentions(succeed({"check", "small.json", "--set", "trials=1000"}).out, {"3,000 runs"});
  check_mentions(succeed({"run", "--help"}).out, {"--shard", "consensim run study.json"});
  CHECK(succeed({"--version"}).out.starts_with("consensim "));
}

TEST_CASE_FIXTURE(SmallStudy, "users' text cannot command the terminal") {
  const Ended ran = succeed({"run", "small.json", "--no-report", "--set", "name=\x1b[2J\xc2\x9b",
                             "--set", "algorithms.admm.label=a\rb"});
  check_mentions(ran.out, {R"(\x1b[2J\xc2\x9b)", R"(a\x0db)"});
  const Ended refused = consensim({"check", "small.json", "--set", "\x1b=1"});
  CHECK((ran.out + refused.err).find_first_of("\x1b\r") == std::string::npos);
}

TEST_CASE_FIXTURE(Shell, "four methods solve the housing data over the Abilene network") {
  const auto graph = public_data("topologies/Abilene.graphml");
  const auto data = public_data("datasets/housing_scale");
  if (!graph || !data) return;
  scratch.write("real.json", R"({
    "topology": {"type": "file", "latency": "distance", "path": )" +
                                 to_json(*graph) + R"(},
    "problem": {"type": "least_squares", "data": {"type": "file", "path": )" +
                                 to_json(*data) + R"(}},
    "network": {},
    "algorithms": ["admm", "coca", "extra", "walk_admm"],
    "record": {"estimates": true}
  })");
  check_mentions(succeed({"run", "real.json", "--no-report"}).out, {"11 nodes, 14 edges", " s "});
  const auto runs = read_rows(at("results/real/runs.csv"));
  CHECK(column_of(runs, "status") == Words(4, "converged"));
  const auto estimates = read_rows(at("results/real/estimates.csv"));
  REQUIRE(estimates.size() == 44);
  // From numpy.linalg.lstsq on the whole file.
  for (const CsvRow& row : estimates) {
    CHECK(std::stod(row.at("x0")) == doctest::Approx(-13.29670).epsilon(1e-3));
    CHECK(std::stod(row.at("x12")) == doctest::Approx(-9.88111).epsilon(1e-3));
  }
}

}  // namespace
}  // namespace consensim::testing
