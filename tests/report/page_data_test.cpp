#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iterator>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <consensim/core/data/csv.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/report/packer.hpp>
#include <consensim/report/page_data.hpp>
#include <consensim/report/report.hpp>
#include <consensim/report/size_limits.hpp>

#include "support/files.hpp"
#include "support/refusal.hpp"

namespace consensim::report {
namespace {

using doctest::Approx;
using testing::check_mentions;
using testing::check_refusal;

// A run whose error falls geometrically from 1 to `error`. Each iteration takes `messages`
// messages of 64 bits, and a millisecond.
struct MadeRun {
  std::string label = "a";
  std::string swept = "1ms";
  int trial = 0;
  int iterations = 100;
  int messages = 10;
  std::string status = "converged";
  double error = 1e-8;
  std::string parameters = "{}";
  int steps = 4;  // trace rows after the first
};

class Folder : public testing::ScratchFolder {
 public:
  explicit Folder(const std::vector<MadeRun>& runs) {
    write("format.json", R"({"format": 1, "program": "consensim"})");
    write("scenario.json", R"({"name": "test", "stop": {"error": 1e-8, "metric": "rms"}})");
    std::string table =
        "run,algorithm,type,key,trial,status,iterations,broadcasts,messages,bits,time_s,error,"
        "parameters,reason,notes\n";
    std::string traces = "run,iteration,broadcasts,messages,bits,time_s,error\n";
    for (std::size_t index = 0; index < runs.size(); ++index) {
      const MadeRun& run = runs[index];
      const bool failed = run.status == "failed";
      table += fmt::format("{},{},admm,{},{},{},{},{},why,\n", index, csv_text(run.label),
                           csv_text(run.swept), run.trial, run.status,
                           failed ? ",,,,," : progress(run, run.steps), csv_text(run.parameters));
      for (int step = 0; step <= run.steps && !failed; ++step) {
        traces += fmt::format("{},{}\n", index, progress(run, step));
      }
    }
    write("runs.csv", table);
    write("traces.csv", traces);
  }

  Value data() const { return page_data(path()); }

 private:
  static std::string progress(const MadeRun& run, int step) {
    const double share = static_cast<double>(step) / run.steps;
    const double k = run.iterations * share;
    return fmt::format("{},{},{},{},{},{}", k, k, k * run.messages, k * run.messages * 64, k / 1000,
                       std::pow(run.error, share));
  }
};

const Value& item(const Value& list, std::size_t index) { return list.list().at(index); }
const Value& cell_of(const Value& data, int index) {
  return item(item(data["points"], 0)["cells"], index);
}

TEST_CASE("each cost has its own winner, and the others a paired ratio to it") {
  // In messages, b over a is 1/2 in one trial and 1/8 in the other.
  const Value data = Folder({{.label = "a", .trial = 0, .iterations = 100, .messages = 40},
                             {.label = "a", .trial = 1, .iterations = 400, .messages = 40},
                             {.label = "b", .trial = 1, .iterations = 1000, .messages = 2},
                             {.label = "b", .trial = 0, .iterations = 1000, .messages = 2}})
                         .data();
  const Value& verdicts = item(data["points"], 0)["verdicts"];
  CHECK(verdicts.object().size() == 5);  // the folder has no columns for work
  CHECK(to_json(verdicts["time_s"]) == R"(["close","2 trials cannot tell it from b",0,1])");
  CHECK(to_json(verdicts["messages"]) == R"(["close","2 trials cannot tell it from a",1,0])");
  CHECK(to_json(data["briefs"]) == R"({"close":"too close to tell"})");
  const Value& messages = cell_of(data, 0)["messages"];
  CHECK(messages["median"].number() == 10000);
  // Two observations have a standard error of half their distance, and t is tan(0.475 pi).
  const double t = 12.7062047;
  CHECK(item(messages["mean"], 2).number() == Approx(10000 + t * 6000).epsilon(1e-3));
  CHECK(item(messages["ratio"], 0).number() == 4);
  CHECK(item(messages["ratio"], 2).number() == Approx(4 * std::pow(2, t)).epsilon(1e-3));
}

TEST_CASE("a folder from before runs said what they were tuned for is read by its scenario") {
  const Folder folder({{.label = "a", .trial = 0},
                       {.label = "a", .trial = 1},
                       {.label = "b", .trial = 0, .iterations = 200},
                       {.label = "b", .trial = 1, .iterations = 201}});
  const auto kind_on = [&](const char* cost) {
    return item(item(folder.data()["points"], 0)["verdicts"][cost], 0).text();
  };
  CHECK(kind_on("time_s") == "clear");
  folder.write("scenario.json",
               R"({"algorithms": [{"penalty": "tune"}], "tune": {"objective": "messages"}})");
  CHECK(kind_on("time_s") == "untuned");
  CHECK(kind_on("messages") == "clear");
}

TEST_CASE("packing writes keys and long texts once, and a curve as its steps") {
  const Value data = parse_json(R"([{"a": 1, "b": [0, -0.5, -1, -1.5, -2, -2.5, -3, -3.5, -3.501]},
                                    {"a": 2, "b": []}])");
  CHECK(to_json(pack(data)) ==
        R"({"packed":[{"0":[1,{"d":[0,-500,-500,-500,-500,-500,-500,-500,-1]}]},{"0":[2,[]]}],)"
        R"("shapes":[["a","b"]]})");
  CHECK(to_json(pack(parse_json(R"(["a", "a", "a long text", "a long text"])"))["packed"]) ==
        R"(["a","a","a long text",{"t":2}])");
}

TEST_CASE("only trials that both methods ran are paired") {
  const Value data = Folder({{.label = "a", .trial = 0, .iterations = 10},
                             {.label = "a", .trial = 2, .iterations = 20},
                             {.label = "b", .trial = 1, .iterations = 900},
                             {.label = "b", .trial = 2, .iterations = 60}})
                         .data();
  CHECK(to_json(cell_of(data, 1)["iterations"]["ratio"]) == "[3]");
}

TEST_CASE("a method that did not always converge is not ranked, however cheap") {
  const Value data =
      Folder({{.label = "rash", .trial = 0, .iterations = 8},
              {.label = "rash", .trial = 1, .iterations = 4, .status = "diverged", .error = NAN},
              {.label = "broken", .status = "failed", .parameters = ""},
              {.label = "sure", .iterations = 500}})
          .data();
  CHECK(to_json(item(data["points"], 0)["verdicts"]["iterations"]) ==
        R"(["alone","No other method converged in every trial",2])");
  CHECK(to_json(cell_of(data, 0)["iterations"]) == R"({"median":8,"spent":6})");
  CHECK(to_json(cell_of(data, 0)["statuses"]) == R"({"converged":1,"diverged":1})");
  CHECK(to_json(cell_of(data, 1)["iterations"]) == "{}");
  CHECK(cell_of(data, 1).find("error") == nullptr);

  REQUIRE(data["curves"].list().size() == 2);
  const Value& endings = item(data["curves"], 0)["iterations"]["endings"];
  REQUIRE(endings.list().size() == 1);
  CHECK(item(endings, 0)["status"] == Value("diverged"));
  CHECK(item(endings, 0)["x"] == Value(4));

  const Value none = Folder({{.status = "iteration_limit", .error = 0.1}}).data();
  CHECK(to_json(item(none["points"], 0)["verdicts"]["bits"]) ==
        R"(["none","No method converged in every trial"])");
}

TEST_CASE("the median and the band follow runs that end at different points") {
  std::vector<MadeRun> runs;
  for (const int iterations : {400, 100, 1600, 800, 200}) {
    runs.push_back({.trial = static_cast<int>(runs.size()), .iterations = iterations});
  }
  const Value data = Folder(runs).data();
  const Value& curve = item(data["curves"], 0)["messages"];
  const Value::List& xs = curve["x"].list();
  const Value::List& medians = curve["median"].list();
  CHECK(xs.front().number() == 0);
  CHECK(xs[medians.size() - 1].number() == 4000);
  CHECK(xs.back().number() == 8000);
  for (std::size_t i = 0; i < xs.size(); ++i) {
    const auto is_on = [&](const Value& power, double end) {
      return std::abs(power.number() + 8 * std::min(xs[i].number() / end, 1.0)) < 1e-3;
    };
    CHECK(is_on(item(curve["low"], i), 2000));
    CHECK(is_on(item(curve["high"], i), 8000));
    if (i < medians.size()) CHECK(is_on(medians[i], 4000));
  }
}

TEST_CASE("with an even number of trials, the median curve meets the target at the median cost") {
  const Value data =
      Folder({{.trial = 0, .iterations = 100}, {.trial = 1, .iterations = 300}}).data();
  const Value& curve = item(data["curves"], 0)["iterations"];
  const Value::List& medians = curve["median"].list();
  CHECK(item(curve["x"], medians.size() - 1) == Value(200));
  CHECK(medians.back() == Value(-8));
  CHECK(std::ranges::is_sorted(medians, std::ranges::greater(), &Value::number));
}

TEST_CASE("the sentence tells the median from the ratio, which is not one of medians") {
  // The medians are 100 and 400 ms, and the ratios 2, 8 and 1/2.
  std::vector<MadeRun> runs;
  for (const int iterations : {100, 50, 1000, 200, 400, 500}) {
    const int run = static_cast<int>(runs.size());
    runs.push_back({.label = run < 3 ? "a" : "b", .trial = run % 3, .iterations = iterations});
  }
  check_mentions(Folder(runs).data()["answer"]["sentence"].text(),
                 {"a median of 100 ms; averaged trial by trial, b takes 2 times as long"});
}

TEST_CASE("a sweep says who leads where, by how much, and where that is clear") {
  std::vector<MadeRun> runs;
  const auto add = [&](const char* swept, const char* label, int first, int second) {
    runs.push_back({.label = label, .swept = swept, .trial = 0, .iterations = first});
    runs.push_back({.label = label, .swept = swept, .trial = 1, .iterations = second});
  };
  add("tie", "a", 100, 100);
  add("tie", "b", 100, 100);
  add("wide", "a", 300, 600);
  add("wide", "b", 100, 200);
  add("alone", "a", 100, 100);
  runs.back().status = "stalled";
  add("alone", "b", 100, 100);
  const Folder folder(runs);
  folder.write("scenario.json", R"({"stop": {"error": 1e-8}, "sweep": {"key": []}})");
  const Value data = folder.data();
  check_mentions(data["answer"]["sentence"].text(),
                 {"b leads where key is wide or alone, and a and b tie", "takes 3 times as long",
                  "clear only where key is wide", "at 1 point no rival"});
  CHECK(to_json(item(data["leads"], 0)["leads"]) ==
        R"([{"methods":[1],"points":[1,2],"margin":"takes 3 times as long","without":[2]},)"
        R"({"methods":[0,1],"points":[0],"margin":"","without":[]}])");
  CHECK(to_json(item(data["points"], 1)["order"]) == "[1,0]");
}

TEST_CASE("stored caveats that differ only in a method are said once, and others as they are") {
  const Folder folder(
      {{.label = "a"}, {.label = "b"}, {.label = "c"}, {.label = "a", .swept = "2ms"}});
  folder.write("caveats.json", R"([
    "b is left out of 1 of the 2 sweep points, where it cannot run.", "From another release.",
    "c is left out of 1 of the 2 sweep points, where it cannot run."])");
  CHECK(folder.data()["caveats"] ==
        Value(Value::List{"b and c are left out of 1 of the 2 sweep points, where they cannot run.",
                          "From another release."}));
}

TEST_CASE("a run that diverged is never done, in the page's curves and in Python's") {
  const Folder folder({{.trial = 0, .iterations = 4, .status = "diverged", .error = 1e12},
                       {.trial = 1, .iterations = 8, .status = "diverged", .error = 1e10},
                       {.trial = 2, .iterations = 100}});
  const Value page = item(folder.data()["curves"], 0)["iterations"];
  const Value plain =
      item(page_data(folder.path(), {.logarithms = false})["curves"], 0)["iterations"];
  CHECK(page["x"] == plain["x"]);
  REQUIRE(page["median"].list().size() == page["x"].list().size());
  CHECK(page["x"].list().back() == Value(100));
  CHECK(page["median"].list().back() == Value(10));
  for (std::size_t i = 0; i < page["x"].list().size(); ++i) {
    CHECK(std::abs(std::log10(item(plain["median"], i).number()) -
                   item(page["median"], i).number()) < 1e-3);
  }
}

TEST_CASE("a long trace is thinned without losing its shape or its end") {
  const Value data = Folder({{.iterations = 5003, .steps = 5003}}).data();
  const Value& curve = item(data["curves"], 0)["iterations"];
  CHECK(curve["x"].list().back().number() == 5003);
  for (std::size_t i = 0; i < curve["x"].list().size(); ++i) {
    const double expected = -8 * item(curve["x"], i).number() / 5003;
    CHECK(std::abs(item(curve["median"], i).number() - expected) < 1e-3);
  }
}

TEST_CASE("swept values become numbers when they all are of one kind") {
  const auto key_of = [](const char* first, const char* second) {
    const Value key = item(Folder({{.swept = first}, {.swept = second}}).data()["keys"], 0);
    return to_json(Value::List{key["numbers"], key["unit"]});
  };
  CHECK(key_of("0", "250ms") == R"([[0,0.25],"s"])");
  CHECK(key_of("1Mbps", "2 kbit/s") == R"([[1000000,2000],"bit/s"])");
  CHECK(key_of("1kFLOPS", "2 Mflop/s") == R"([[1000,2000000],"flop/s"])");
  CHECK(key_of("-1", "1e3") == R"([[-1,1000],""])");
  CHECK(key_of("1ms", "local") == "[null,null]");
}

TEST_CASE("parameters that differ between trials are given with their range") {
  const auto run = [](int trial, double ratio) {
    return MadeRun{
        .trial = trial,
        .parameters = fmt::format(
            R"({{"penalty": 2, "threshold": {{"type": "geometric", "ratio": {}}}}})", ratio)};
  };
  const Value data = Folder({run(0, 0.9), run(1, 0.5), run(2, 0.8)}).data();
  CHECK(to_json(cell_of(data, 0)["parameters"]) ==
        R"([["penalty",2],["threshold.type","geometric"],["threshold.ratio",0.8,0.5,0.9]])");
}

TEST_CASE("who sent when is kept for censored methods only") {
  const Folder folder({{.label = "all"}, {.label = "walk"}, {.label = "censored"}});
  folder.write("showcase.json", R"({"nodes": 2, "edges": 1, "runs": [
    {"algorithm": "all", "messages": [2, 2], "broadcasts": [2, 2],
     "sent": [[1, 0], [1, 1], [2, 0], [2, 1]]},
    {"algorithm": "walk", "messages": [1, 1], "broadcasts": [1, 1], "sent": [[1, 0], [3, 1]]},
    {"algorithm": "censored", "messages": [9, 9], "broadcasts": [9, 9],
     "sent": [[1, 0], [1, 1], [2, 0], [4, 0], [4, 1], [5, 1]]}]})");
  const Value data = folder.data();
  const Value& runs = data["showcase"]["runs"];
  CHECK(item(runs, 0)["spans"].is_null());
  CHECK(item(runs, 1)["spans"].is_null());
  // The record stops during iteration 5.
  CHECK(to_json(item(runs, 2)["spans"]) == "[[0,1,2],[1,1,1],[0,4,4],[1,4,4]]");
  CHECK(item(runs, 2)["through"] == Value(4));
  check_mentions(to_json(data["omitted"]), {"2 nodes", "too large to draw"});
}

TEST_CASE("a study too large for the page is cut, and the page says so") {
  std::vector<MadeRun> runs;
  runs.reserve(3000);
  for (int point = 0; point < 3000; ++point) {
    const std::string parameters =
        fmt::format(R"({{"a": "a{0:<<190}", "b": "b{0:<<190}"}})", point);
    runs.push_back({.swept = std::to_string(point), .parameters = parameters, .steps = 1});
  }
  const Value data = Folder(runs).data();
  CHECK(embeddable_json(pack(data)).size() < 8'500'000);
  CHECK(data["runs"] == Value(3000));
  const std::size_t kept = data["points"].list().size();
  CHECK(item(data["keys"], 0)["values"].list().size() == kept);
  CHECK(data["curves"].list().back()["point"] == Value(kept - 1));
  check_mentions(to_json(data["omitted"]),
                 {fmt::format("first {} sweep points", kept), "curves are kept for 120"});
}

TEST_CASE("text is cut between characters, and cannot end its script element") {
  CHECK(shortened("aµµ", 4) == "aµ…");
  CHECK(shortened("aµµ", 5) == "aµµ");
  const std::string label = "=</script><!-- \"a\",\n{{data}}";
  const std::string json = embeddable_json(Folder({{.label = label}}).data());
  CHECK(json.find('<') == std::string::npos);
  CHECK(item(parse_json(json)["methods"], 0) == Value(label));
}

TEST_CASE("folders that are not ours, newer or damaged are refused") {
  const Folder folder({MadeRun{}});
  const auto refused = [&](std::initializer_list<std::string_view> parts) {
    check_refusal([&] { folder.data(); }, parts);
  };
  folder.write("showcase.json", R"({"nodes": "many"})");
  refused({"showcase.json"});
  folder.write("traces.csv",
               "run,iteration,broadcasts,messages,bits,time_s,error\n0,x,0,0,0,0,1\n");
  refused({"traces.csv", "2", "'iteration' should be a number"});
  folder.write("caveats.json", "[1]");
  refused({"caveats.json"});
  folder.write("runs.csv", "run,algorithm\n");
  refused({"runs.csv", "no column 'type'"});
  std::filesystem::remove(folder.path() / "runs.csv");
  refused({"runs.csv", "missing"});
  folder.write("format.json", R"({"format": 2, "program": "consensim"})");
  refused({"format 2", "newer consensim"});
  folder.write("format.json", R"({"format": 1})");
  refused({"not a folder of"});
  std::filesystem::remove(folder.path() / "format.json");
  refused({"not a folder of"});
}

TEST_CASE("the page replaces an older one and leaves nothing else behind") {
  const Folder folder({{.label = "a rare label"}});
  const std::string path = folder.write("report.html", "old");
  if (!report_available()) {
    CHECK_THROWS_WITH(write_report(folder.path()), doctest::Contains("report is off"));
    return;
  }
  const auto files = [&] {
    return std::distance(std::filesystem::directory_iterator(folder.path()), {});
  };
  const auto before = files();
  write_report(folder.path());
  const std::string page = testing::read_file(path);
  CHECK(page.starts_with("<!doctype html>"));
  CHECK(page.ends_with("</html>\n"));
  for (const char* part : {"a rare label", "University of Washington", "Mike Bostock"}) {
    CHECK_MESSAGE(page.find(part) != std::string::npos, part);
  }
  CHECK(files() == before);

  std::filesystem::remove(path);
  std::filesystem::create_directory(path);
  CHECK_THROWS_WITH(write_report(folder.path()), doctest::Contains("cannot be written"));
  CHECK(files() == before);
}

}  // namespace
}  // namespace consensim::report
