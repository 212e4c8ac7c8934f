#include <algorithm>
#include <filesystem>
#include <numeric>
#include <set>

#include <fmt/format.h>

#include <consensim/core/data/text.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/study/scenario/overrides.hpp>
#include <consensim/study/scenario/run_keys.hpp>
#include <consensim/study/scenario/scenario.hpp>

namespace consensim {
namespace {

void check_version(const Value& version) {
  if (!version.is_number() || version.number() <= scenario_version) return;
  throw InputError("version", fmt::format("{} needs a newer consensim; this one reads version {}",
                                          excerpt(version), scenario_version));
}

void check_sweepable(const std::string& path) {
  const std::string place = "sweep." + path;
  const std::vector<std::string> keys{"seed",       "topology", "problem", "network",
                                      "algorithms", "stop",     "tune"};
  if (std::ranges::none_of(keys, [&](const std::string& key) { return is_within(path, key); })) {
    throw InputError(place, "this cannot be swept; " + suggest(first_step(path), keys));
  }
  if (same_name(path, "algorithms") || same_name(last_step(path), "label")) {
    throw InputError(place,
                     "every point has the same labels; list all the methods in "
                     "`algorithms`, or sweep algorithms.<label>");
  }
}

// An object is set before its type, and its type before its other keys.
auto depth_of(const Axis& axis) {
  const auto steps = std::ranges::count_if(axis.path, [](char c) { return c == '.' || c == '['; });
  return std::pair(steps, !axis.sets_type());
}

}  // namespace

Scenario::Scenario(const std::string& file, const Catalogue& catalogue,
                   const std::vector<std::string>& overrides)
    : Scenario(file, parse_json(read_text(file, limits::scenario_bytes), file), catalogue,
               overrides) {}

Scenario::Scenario(std::string file, Value tree, const Catalogue& catalogue,
                   const std::vector<std::string>& overrides)
    : file_(std::move(file)),
      folder_((std::filesystem::current_path() / file_).parent_path()),
      type_(scenario_type(catalogue)),
      tree_(std::move(tree)) {
  if (!tree_.is_object()) {
    throw InputError(file_, "expected an object with topology, problem and algorithms");
  }
  explain_errors([&] {
    for (const std::string& assignment : overrides) apply_override(assignment);
    check_version(tree_["version"]);
    check_keys();
    label_algorithms();
  });
  if (!has("name")) tree_.set("name", std::filesystem::path(file_).stem().string());
  section("$schema");
  section("version");
  name_ = section("name").settings.text();
  trials_ = static_cast<std::int64_t>(section("trials").settings.number());
  const Section record = section("record");
  explain_errors([&] { recording_ = read_record(Settings(record.settings, "record")); });
  explain_errors([&] { read_sweep(); });
  find_costs();
  count_objectives();

  const Section listed = section("algorithms");
  std::set<std::string> seen;
  for (const Settings& algorithm : Settings(listed.settings, "algorithms").items()) {
    const Settings label = algorithm["label"];
    explain_errors([&] {
      if (trim(label.text()).empty()) label.refuse("a label cannot be empty");
      if (!seen.insert(lower_case(label.text())).second) {
        label.refuse("an earlier algorithm has this label; give each its own \"label\"");
      }
    });
    labels_.push_back(label.text());
  }
}

void Scenario::apply_override(const std::string& assignment) {
  const Override change = read_override(assignment);
  const std::string_view path = change.path;
  const Value& value = change.value;
  try {
    Value sweep = tree_["sweep"].is_object() ? tree_["sweep"] : Value::Object{};
    const auto replaces_it = [&](const auto& axis) {
      return is_within(path, axis.first) && path.size() > axis.first.size();
    };
    if (is_within(path, "sweep") && path != first_step(path)) {
      // The keys of a sweep hold dots themselves.
      const std::string_view axis = path.substr(path.find('.') + 1);
      value.is_null() ? sweep.erase(axis) : void(sweep.set(axis, value));
    } else if (std::ranges::any_of(sweep.object(), replaces_it)) {
      // The sweep would overwrite it, so it becomes an axis of one value.
      sweep.set(path, Value::List{value});
    } else {
      set_at_path(tree_, type_, path, value);
      if (sweep.find(path) == nullptr) return;
      sweep.erase(path);
    }
    tree_.set("sweep", std::move(sweep));
  } catch (const InputError& error) {
    throw InputError("--set", error.what());
  }
}

void Scenario::check_keys() const {
  Type top_level = types::object({});
  for (const Parameter& key : type_.fields) {
    top_level.fields.push_back(parameter(key.name, types::anything(), "").optional());
  }
  Value keys = Value::Object{};
  for (const auto& member : tree_.object()) keys.object().emplace_back(member.first, true);
  resolve(keys, top_level);
}

// Before the sweep is applied, so that a swept type changes no label.
void Scenario::label_algorithms() {
  if (!tree_["algorithms"].is_list()) return;
  const Type& methods = field("algorithms").type.parts.front();
  for (Value& item : tree_.find("algorithms")->list()) {
    if (item.is_text()) item = Value::Object{{"type", item}};
    if (!item["type"].is_text() || item.find("label") != nullptr) continue;
    const Declaration* method = find_variant(methods, item["type"].text());
    item.set("label", method != nullptr ? method->name : item["type"].text());
  }
}

void Scenario::read_sweep() {
  const Value sweep = has("sweep") ? tree_["sweep"] : Value::Object{};
  if (!sweep.is_object()) {
    Settings(sweep, "sweep").refuse(R"(expected an object such as {"topology.nodes": [10, 100]})");
  }
  double points = 1;
  for (const auto& [path, values] : sweep.object()) {
    check_sweepable(path);
    if (sweep.find(path) != &values) {
      throw InputError("sweep." + path, "this key is given twice; keep one");
    }
    points *= static_cast<double>(count_values(values, "sweep." + path));
    axes_.push_back({.path = path});
  }
  check_size(points);

  outer_first_.resize(axes_.size());
  std::iota(outer_first_.begin(), outer_first_.end(), 0);
  std::ranges::sort(outer_first_, {},
                    [&](std::size_t i) { return std::pair(depth_of(axes_[i]), i); });
  // Outer axes decide which keys there are, and so whether a range is one of whole numbers.
  Value first = axes_.empty() ? Value() : tree_;
  for (const std::size_t i : outer_first_) {
    Axis& axis = axes_[i];
    const Value& values = sweep[axis.path];
    const auto put = [&](const Value& value) {
      try {
        return set_at_path(first, type_, axis.path, value);
      } catch (const InputError& error) {
        throw InputError("sweep", error.what());
      }
    };
    const Type* type = values.is_list() ? nullptr : put(1);
    axis.values = SweepValues(values, type, "sweep." + axis.path);
    put(axis.values[0].value);
  }
  points_ = static_cast<std::int64_t>(points);
  std::int64_t stride = points_;
  for (Axis& axis : axes_) axis.stride = stride /= axis.values.size();
}

void Scenario::find_costs() {
  for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
    const auto priced = cost_columns[cost].priced;
    bool present = priced == nullptr;
    for (std::int64_t point = 0; !present && point < points_; ++point) {
      present =
          first_alike("network", point) == point && priced(section("network", point).settings);
    }
    if (present) costs_.push_back(cost);
  }
}

// Without a target there is only the final error to tune for.
void Scenario::count_objectives() {
  if (section("tune").settings["objective"] != "each") return;
  const bool stop_varies = first_alike("stop", points_ - 1) > 0;
  if (!stop_varies && section("stop").settings["error"] == 0) return;
  objectives_ = std::ssize(costs_);
  explain_errors([&] { check_size(static_cast<double>(points_)); });
}

void Scenario::check_size(double points) const {
  const Value& listed = tree_["algorithms"];
  const std::int64_t count = (listed.is_list() ? std::ssize(listed.list()) : 1) * objectives_;
  const double runs = points * static_cast<double>(count) * static_cast<double>(trials_);
  if (runs <= limits::runs) return;
  throw InputError("", fmt::format("sweep points times algorithms times trials is {} x {} x {} = "
                                   "{} runs; the limit is {}",
                                   points, count, trials_, runs, limits::runs));
}

const Parameter& Scenario::field(std::string_view key) const {
  return *std::ranges::find(type_.fields, key, &Parameter::name);
}

const Value& Scenario::written(std::string_view key) const {
  return has(key) ? tree_[key] : field(key).fallback;
}

Section Scenario::section(std::string_view key, std::int64_t point) const {
  const Parameter& declared = field(key);
  InputFiles files{.folder = folder_};
  Value settings;
  explain_errors(point, key, [&] {
    Value branch = Value::Object{};
    if (has(key)) branch.set(key, tree_[key]);
    for (const std::size_t i : outer_first_) {
      const Axis& axis = axes_[i];
      if (is_within(axis.path, key)) set_at_path(branch, type_, axis.path, axis.at(point).value);
    }
    const Value* given = branch.find(key);
    if (given == nullptr && declared.required) {
      throw InputError(declared.name, "missing; expected " + consensim::describe(declared.type));
    }
    if (given == nullptr && declared.fallback.is_null()) return;
    settings =
        resolve(given != nullptr ? *given : declared.fallback, declared.type, declared.name, files);
  });
  return {std::move(settings), std::move(files.paths)};
}

std::int64_t Scenario::first_alike(std::string_view key, std::int64_t point) const {
  std::int64_t first = 0;
  for (const Axis& axis : axes_) {
    if (is_within(axis.path, key)) first += axis.index_at(point) * axis.stride;
  }
  return first;
}

std::string Scenario::describe(std::int64_t point, std::string_view key) const {
  std::string text;
  for (const Axis& axis : axes_) {
    if (!key.empty() && !is_within(axis.path, key)) continue;
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", axis.path, axis.at(point).text());
  }
  return text;
}

void Scenario::explain_errors(const std::function<void()>& action) const {
  explain_errors(0, "sweep", action);  // no axis lies within the sweep itself
}

void Scenario::explain_errors(std::int64_t point, std::string_view key,
                              const std::function<void()>& action) const {
  try {
    action();
  } catch (const InputError& error) {
    const std::string where = describe(point, key);
    throw InputError(where.empty() ? file_ : fmt::format("{}, at the sweep point {}", file_, where),
                     error.what());
  }
}

}  // namespace consensim
