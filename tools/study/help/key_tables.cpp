#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/study/help/key_tables.hpp>
#include <consensim/study/scenario/scenario.hpp>

namespace consensim::key_tables {
namespace {

using Kind = Type::Kind;

std::string phrase(const Type& type);

// Shorter than `describe`, since whatever has a table of its own needs no more than its name.
std::string spell_out(const Type& type) {
  std::vector<std::string> parts;
  if (type.kind == Kind::variant) {
    if (type.variants.size() > 5) return fmt::format("one of {} types", type.variants.size());
    for (const Declaration& variant : type.variants) parts.push_back(variant.name);
    return "the type " + list_of(parts);
  }
  if (type.kind == Kind::object && type.fields.size() > 5) return "an object";
  if (type.kind == Kind::either) {
    for (const Type& part : type.parts) parts.push_back(phrase(part));
    return list_of(parts);
  }
  if (type.kind == Kind::list && type.low <= 1) {
    return "a list (each " + phrase(type.parts.front()) + ")";
  }
  return describe(type);
}

std::string phrase(const Type& type) {
  return type.name.empty() ? spell_out(type) : "a " + type.name;
}

std::vector<Key> keys_of(const std::vector<Parameter>& parameters) {
  std::vector<Key> keys;
  keys.reserve(parameters.size());
  for (const Parameter& key : parameters) {
    keys.push_back({key.name, key.help, phrase(key.type),
                    key.fallback.is_null() ? "" : to_json(key.fallback), key.required,
                    key.tuning.has_value()});
  }
  return keys;
}

// Moves the keys that all variants have to the table, when they are enough to make that a saving.
void share_keys(Table& table) {
  if (table.variants.size() < 3) return;
  for (const Key& key : table.variants.front().keys) {
    const auto has_it = [&](const Variant& other) {
      return std::ranges::count(other.keys, key) > 0;
    };
    if (std::ranges::all_of(table.variants, has_it)) table.keys.push_back(key);
  }
  for (Variant& variant : table.variants) {
    for (const Key& key : table.keys) std::erase(variant.keys, key);
  }
}

// "distribution of rates" is among the distributions, and "step schedule" among the schedules.
std::string kind_of_shared(const std::string& name) {
  const std::string head = name.substr(0, name.find(" of "));
  return head.substr(head.rfind(' ') + 1) + "s";
}

std::string kind_of_section(const std::string& key) {
  if (key == "topology") return "topologies";
  return key == "problem" ? "problems" : key;
}

class Collector {
 public:
  std::vector<Table> collect(const Type& scenario) {
    add({.kind = "scenario",
         .heading = "scenario",
         .help = "The top level of a scenario file.",
         .keys = keys_of(scenario.fields)});
    for (const Parameter& section : scenario.fields) {
      visit(section.type, {kind_of_section(section.name), section.name, section.help});
    }
    // Shared types may name further ones, so this list grows.
    for (std::size_t opened = 0; opened < shared_.size();) {
      const Type& type = *shared_[opened++];
      // A section within itself, like the topology beneath an overlay, has its table already.
      if (std::ranges::count(scenario.fields, type.name, &Parameter::name) > 0) continue;
      open(type, {kind_of_shared(type.name), type.name, "Give " + spell_out(type) + "."});
    }
    return std::move(tables_);
  }

 private:
  void visit(const Type& type, const Table& place) {
    if (type.name.empty()) {
      open(type, place);
    } else if (std::ranges::count(shared_, type.name, &Type::name) == 0) {
      shared_.push_back(&type);
    }
  }

  // `place` is a table without keys or variants.
  void open(const Type& type, const Table& place) {
    for (const Type& part : type.parts) visit(part, place);
    if (type.kind != Kind::object && type.kind != Kind::variant) return;
    Table table = place;
    table.keys = keys_of(type.fields);
    for (const Declaration& variant : type.variants) {
      table.variants.push_back({variant.name, variant.help, keys_of(variant.parameters)});
    }
    share_keys(table);
    add(std::move(table));
    visit_keys(type.fields, place, place.within);
    for (const Declaration& variant : type.variants) {
      visit_keys(variant.parameters, place,
                 place.within.empty() ? std::vector{variant.name} : place.within);
    }
  }

  void visit_keys(const std::vector<Parameter>& keys, const Table& outer,
                  const std::vector<std::string>& within) {
    for (const Parameter& key : keys) {
      visit(key.type, {outer.kind, outer.heading + "." + key.name, key.help, within});
    }
  }

  void add(Table table) {
    auto after_kind = tables_.end();
    for (auto other = tables_.begin(); other != tables_.end(); ++other) {
      if (other->kind == table.kind) after_kind = other + 1;
      if (other->heading != table.heading || other->keys != table.keys ||
          other->variants != table.variants) {
        continue;
      }
      for (const std::string& name : table.within) {
        if (std::ranges::count(other->within, name) == 0) other->within.push_back(name);
      }
      return;
    }
    tables_.insert(after_kind, std::move(table));
  }

  std::vector<Table> tables_;
  std::vector<const Type*> shared_;
};

}  // namespace

std::vector<Table> all_tables(const Catalogue& catalogue) {
  Type scenario = scenario_type(catalogue);
  std::ranges::find(scenario.fields, "sweep", &Parameter::name)->type = range_type();
  std::vector<Table> tables = Collector().collect(scenario);
  // A range is only one of the things that a sweep holds.
  std::ranges::find(tables.front().keys, "sweep", &Key::name)->values = "an object of dotted paths";
  return tables;
}

std::string default_of(const Key& key, std::string_view quote) {
  if (key.fallback.empty() && key.tunable) return "tuned";
  if (key.fallback.empty()) return key.required ? "required" : "optional";
  return fmt::format("{0}{1}{0}{2}", quote, key.fallback, key.tunable ? ", tuned on request" : "");
}

std::string help_of(const Table& table) {
  if (table.within.empty()) return table.help;
  return fmt::format("{} For {}.", table.help, list_of(table.within, "and"));
}

}  // namespace consensim::key_tables
