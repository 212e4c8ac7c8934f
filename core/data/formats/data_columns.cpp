#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/formats/data_columns.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

// Of the columns that are neither ignored nor the target, all but row labels.
std::vector<std::size_t> default_features(const ColumnNames& all,
                                          const std::vector<std::size_t>& taken, Notes& notes) {
  std::vector<std::size_t> features = all.others(taken);
  if (all.names.empty()) return features;
  const std::string& first = all.names[0];
  if (!features.empty() && features[0] == 0 && (first.empty() || first == "Unnamed: 0")) {
    notes.push_back(all.source + ": left out the first column, which has no name, as row labels");
    features.erase(features.begin());
  }
  for (const std::size_t column : features) {
    if (!is_among(all.names[column], "id index")) continue;
    notes.push_back(fmt::format("{}: {} is used as a feature; \"ignore\" leaves it out", all.source,
                                all.describe(column)));
  }
  return features;
}

}  // namespace

DataColumns::DataColumns(const ColumnNames& all, const Settings& data, DatasetBuilder& builder,
                         Notes& notes) {
  std::vector<std::size_t> taken;
  for (const Settings& column : data["ignore"].items()) taken.push_back(all.find(column));
  if (data.has("columns") && !taken.empty()) data["ignore"].refuse("give it or \"columns\"");
  if (builder.wants_targets()) {
    target = data.has("target") ? all.find(data["target"]) : all.width - 1;
    if (data.has("columns")) taken = all.find_all(data["columns"]);
    if (std::ranges::count(taken, *target) > 0) {
      data[data.has("columns") ? "columns" : "ignore"].refuse(
          fmt::format("{} is the target; choose another with \"target\"", all.describe(*target)));
    }
    taken.push_back(*target);
    understood.push_back("target in " + all.describe(*target));
  } else if (data.has("target")) {
    data["target"].refuse(data.has("labels")
                              ? "the targets come from \"labels\"; list the column under \"ignore\""
                              : "this problem has no target; list the column under \"ignore\"");
  }
  features =
      data.has("columns") ? all.find_all(data["columns"]) : default_features(all, taken, notes);
  builder.start(features.size(), all.describe(target.value_or(0)));
  std::vector<std::string> names;
  for (std::size_t j = 0; j < features.size() && !all.names.empty(); ++j)
    names.push_back(all.names[features[j]]);
  builder.name_features(std::move(names));
  std::vector<std::size_t> unused = all.others(features);
  if (target) std::erase(unused, *target);
  if (!unused.empty()) understood.push_back(all.describe(unused) + " not used");
}

std::string text_among_features(const std::vector<std::string>& columns) {
  return fmt::format(
      "features must be numbers, but there is text in {}; list such columns under \"ignore\", name "
      "one as the \"target\", or write them as plain numbers",
      list_of(columns, "and"));
}

}  // namespace consensim
