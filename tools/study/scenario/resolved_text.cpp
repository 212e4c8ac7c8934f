// The scenario as a result folder keeps it: with its defaults, and with paths that hold anywhere.

#include <algorithm>
#include <set>

#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/study/scenario/overrides.hpp>
#include <consensim/study/scenario/scenario.hpp>

namespace consensim {
namespace {

void collect_path_keys(const Type& type, std::string_view key, std::set<std::string>& keys) {
  if (type.kind == Type::Kind::path) keys.emplace(key);
  for (const Type& part : type.parts) collect_path_keys(part, key, keys);
  for (const Parameter& field : type.fields) collect_path_keys(field.type, field.name, keys);
  for (const Declaration& variant : type.variants) {
    for (const Parameter& field : variant.parameters) {
      collect_path_keys(field.type, field.name, keys);
    }
  }
}

// Makes paths absolute in values that cannot be resolved, because they are incomplete on their own.
class PathFixer {
 public:
  PathFixer(const Type& scenario, std::string folder) : files_{.folder = std::move(folder)} {
    collect_path_keys(scenario, "", keys_);
  }

  void fix(Value& value, std::string_view key) {
    if (value.is_object()) {
      for (auto& [name, member] : value.object()) fix(member, name);
    } else if (value.is_list()) {
      for (Value& item : value.list()) fix(item, key);
    } else if (value.is_text() && keys_.contains(lower_case(key))) {
      value = resolve(value, types::path(), "", files_);
    }
  }

 private:
  InputFiles files_;
  std::set<std::string> keys_;
};

}  // namespace

std::string Scenario::resolved_text() const {
  PathFixer paths(type_, folder_);
  Value resolved = Value::Object{};
  for (const Parameter& key : type_.fields) {
    if (key.name == "$schema" || key.name == "sweep") continue;
    // The defaults of the first point's type are not those of the others, so they are left out.
    const bool type_varies = std::ranges::any_of(axes_, [&](const Axis& axis) {
      return axis.sets_type() && is_within(axis.path, key.name);
    });
    Value settings = type_varies ? written(key.name) : section(key.name).settings;
    if (type_varies) paths.fix(settings, key.name);
    if (!settings.is_null()) resolved.set(key.name, std::move(settings));
  }
  Value sweep = Value::Object{};
  for (const Axis& axis : axes_) {
    const Value& values = tree_["sweep"][axis.path];
    Value& out =
        sweep.set(axis.path, values.is_list() ? Value::List{} : resolve(values, range_type()));
    if (!values.is_list()) continue;
    for (std::int64_t i = 0; i < axis.values.size(); ++i) {
      SweepValue item = axis.values[i];
      paths.fix(item.value, last_step(axis.path));
      out.list().push_back(as_item(item));
    }
  }
  resolved.set("sweep", std::move(sweep));
  return to_pretty_json(resolved);
}

}  // namespace consensim
