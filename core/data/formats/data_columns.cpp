#include <algorithm>
#include <map>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/formats/data_columns.hpp>
#include <consensim/core/data/quoting.hpp>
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

void note_likelier_target(const ColumnNames& all, const std::vector<std::size_t>& features,
                          std::size_t target, Notes& notes) {
  if (all.names.empty() || names_a_target(all.names[target])) return;
  for (const std::size_t column : features) {
    const std::string& name = all.names[column];
    if (!names_a_target(name) || (same_name(name, "y") && column != features[0])) continue;
    notes.push_back(fmt::format(R"({}: the target is the last, {}, and {} is a feature; )"
                                R"("target": {} chooses that one)",
                                all.source, all.describe(target), in_quotes(name),
                                in_quotes(name)));
    return;
  }
}

void give_names(ColumnNames& all, const Settings& data, const Dataset* training) {
  if (data.has("names")) {
    const Settings names = data["names"];
    if (all.from_header) names.refuse(all.source + " has a header, which names its columns");
    all.names.clear();
    for (const Settings& name : names.items()) all.names.emplace_back(trim(name.text()));
    if (all.names.size() != all.width) {
      names.refuse(fmt::format("{} has {}", all.source, count_of(all.width, "column")));
    }
    all.from_header = true;
  } else if (training != nullptr && all.names.empty() && training->header.size() == all.width) {
    all.names = training->header;
  }
}

}  // namespace

DataColumns::DataColumns(ColumnNames in_file, const Settings& data, DatasetBuilder& builder,
                         Notes& notes)
    : all(std::move(in_file)) {
  const Dataset* training = builder.training();
  give_names(all, data, training);
  if (training != nullptr && !training->header.empty() && !all.names.empty()) {
    match_by_name(data, builder.wants_targets(), *training);
  } else {
    if (data["split"].type() == "column") owner = all.find(data["split"]["column"]);
    choose_by_keys(data, builder.wants_targets(), notes);
  }
  builder.start(features.size(), all.describe(target.value_or(0)));
  builder.name_columns(all.names, features, target);
  if (training != nullptr) owner.reset();
  if (target) understood.push_back("target in " + all.describe(*target));
  if (owner) understood.push_back("split by " + all.describe(*owner));
  feature_of_.assign(all.width, no_feature);
  for (std::uint32_t i = 0; i < features.size(); ++i) feature_of_[features[i]] = i;
  std::vector<std::size_t> unused;
  for (std::size_t column = 0; column < all.width; ++column) {
    if (!is_used(column)) unused.push_back(column);
  }
  if (!unused.empty()) understood.push_back(all.describe(unused) + " not used");
}

void DataColumns::choose_by_keys(const Settings& data, bool wants_target, Notes& notes) {
  std::vector<std::size_t> taken;
  for (const Settings& column : data["ignore"].items()) taken.push_back(all.find(column));
  if (data.has("columns") && !taken.empty()) data["ignore"].refuse("give it or \"columns\"");
  if (wants_target) {
    const std::size_t last = all.width - (owner == all.width - 1 && all.width > 1 ? 2 : 1);
    target = data.has("target") ? all.find(data["target"]) : last;
    if (data.has("columns")) taken = all.find_all(data["columns"]);
    if (std::ranges::count(taken, *target) > 0) {
      data[data.has("columns") ? "columns" : "ignore"].refuse(
          fmt::format("{} is the target; choose another with \"target\"", all.describe(*target)));
    }
    taken.push_back(*target);
  } else if (data.has("target")) {
    data["target"].refuse(data.has("labels")
                              ? "the targets come from \"labels\"; list the column under \"ignore\""
                              : "this problem has no target; list the column under \"ignore\"");
  }
  if (owner) taken.push_back(*owner);
  features =
      data.has("columns") ? all.find_all(data["columns"]) : default_features(all, taken, notes);
  if (target && !data.has("target")) note_likelier_target(all, features, *target, notes);
}

void DataColumns::match_by_name(const Settings& data, bool wants_target, const Dataset& training) {
  std::multimap<std::string, std::size_t> free;
  for (std::size_t column = 0; column < all.width; ++column) {
    free.emplace(lower_case(all.names[column]), column);
  }
  // Columns of one name are taken in order, and those in the same letter case first.
  const auto take = [&](const std::string& name) -> std::optional<std::size_t> {
    const auto [first, end] = free.equal_range(lower_case(name));
    if (first == end) return std::nullopt;
    const auto exact = std::find_if(
        first, end, [&](const auto& entry) { return all.names[entry.second] == name; });
    return free.extract(exact != end ? exact : first).mapped();
  };
  const std::optional<std::size_t> known = training.target_column;
  for (std::size_t j = 0; j < training.names.size(); ++j) {
    if (wants_target && known == j) target = take(training.header[j]);
    const std::optional<std::size_t> column = take(training.names[j]);
    if (!column) {
      throw InputError(all.source, fmt::format("it lacks the feature {} of the training rows; {}",
                                               in_quotes(training.names[j]),
                                               suggest(training.names[j], all.names)));
    }
    features.push_back(*column);
  }
  if (wants_target && known && !target) target = take(training.header[*known]);
  if (!wants_target || target) return;
  // Under another name, the target is the one column that the training rows lack.
  for (const std::string& name : training.header) take(name);
  if (free.size() != 1) {
    throw InputError(all.source, fmt::format(R"(it lacks the target, which is {} in the training )"
                                             R"(rows; give it that name, or give "labels" in {})",
                                             training.target_name, data["test"].place()));
  }
  target = free.begin()->second;
}

bool names_a_target(std::string_view name) { return is_among(name, "label labels target class y"); }

bool is_category(std::string_view cell) { return is_text(cell) && !truth_value(cell); }

std::string text_among_features(const std::vector<std::string>& columns) {
  return fmt::format(
      R"(features must be numbers, but there is text in {}; list such columns under "ignore", name )"
      R"(one as the "target", or set "categories": "one_hot" to make a feature of each value)",
      list_of(columns, "and"));
}

}  // namespace consensim
