#include <algorithm>

#include <consensim/core/folder_format.hpp>
#include <consensim/report/size_limits.hpp>
#include <consensim/report/stored_study.hpp>
#include <consensim/study/output/conclusions/caveats.hpp>
#include <consensim/study/store/folder.hpp>

namespace consensim::report {
namespace {

Answer answer_of(const StoredStudy& study) {
  const Runs& runs = study.runs;
  AnswerFinder finder(study.scenario, runs.labels, study.partial);
  for (const Point& point : runs.points) {
    std::vector<std::string> values;
    values.reserve(runs.keys.size());
    for (std::size_t key = 0; key < runs.keys.size(); ++key) {
      values.push_back(shortened(runs.keys[key].values[point.values[key]]));
    }
    finder.add_point(values, point.cells, verdict_on_error(study.scenario["stop"], point.cells));
  }
  return finder.answer();
}

// An older folder has none.
Notes read_sentences(const std::filesystem::path& path) {
  if (!std::filesystem::exists(path)) return {};
  const Value file = read_json_file(path);
  if (!file.is_list() || !std::ranges::all_of(file.list(), &Value::is_text)) {
    throw InputError(path.string(), "expected a list of sentences; run the study again");
  }
  Notes sentences;
  for (const Value& sentence : file.list()) sentences.push_back(sentence.text());
  return sentences;
}

Notes caveats_of(const StoredStudy& study, const Notes& sentences) {
  const Runs& runs = study.runs;
  const Value& metric = study.scenario["stop"]["metric"];
  CaveatFinder finder(runs.methods, [&](std::int64_t point) {
    return PointSetting{runs.points.size() > 1 ? runs.describe(runs.points[point]) : "",
                        metric.is_text() ? metric.text() : ""};
  });
  for (const Point& point : runs.points) finder.add_point(point.cells);
  std::vector<Caveat> caveats = finder.behind(sentences);
  for (Caveat& caveat : caveats) caveat.subject = shortened(caveat.subject, most::sentence_bytes);
  return said_once(caveats, study.answer.at_budget);
}

}  // namespace

StoredStudy read_study(const std::filesystem::path& folder) {
  check_format(folder);
  StoredStudy study{.scenario = read_json_file(folder / "scenario.json"),
                    .partial = std::filesystem::exists(folder / keys_name)};
  study.runs = read_runs(folder / "runs.csv", study.scenario, study.omitted);
  study.answer = answer_of(study);
  study.caveats = caveats_of(study, read_sentences(folder / "caveats.json"));
  return study;
}

}  // namespace consensim::report
