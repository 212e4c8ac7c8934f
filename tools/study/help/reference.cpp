#include <algorithm>
#include <optional>
#include <sstream>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/study/help/key_tables.hpp>
#include <consensim/study/help/reference.hpp>
#include <consensim/study/scenario/overrides.hpp>

namespace consensim {
namespace {

using namespace key_tables;

constexpr std::size_t line_width = 100;

// `head`, then `text` from column `indent` on, wrapped.
std::string hang(const std::string& head, std::size_t indent, const std::string& text) {
  std::string done;
  std::string line = head;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (line.size() > indent && line.size() + 1 + word.size() > line_width) {
      done += std::exchange(line, "") + '\n';
    }
    line.resize(std::max(indent, line.empty() ? 0 : line.size() + 1), ' ');
    line += word;
  }
  return done + line + '\n';
}

// Where the text starts, beside names that are indented by 2 and keys that are indented by 4.
std::size_t text_column(const Table& table) {
  std::size_t widest = table.help.empty() ? 0 : table.heading.size();
  for (const Key& key : table.keys) widest = std::max(widest, 4 + key.name.size());
  for (const Variant& variant : table.variants) {
    widest = std::max(widest, 2 + variant.name.size());
    for (const Key& key : variant.keys) widest = std::max(widest, 4 + key.name.size());
  }
  return widest + 2;
}

std::string keys_text(const std::vector<Key>& keys, std::size_t column) {
  std::string text;
  for (const Key& key : keys) {
    text += hang("    " + key.name, column, key.help);
    text += hang("", column,
                 fmt::format("[{}; {}{}]", key.values, key.fallback.empty() ? "" : "default ",
                             default_of(key, "")));
  }
  return text;
}

std::string table_text(const Table& table) {
  const std::size_t column = text_column(table);
  std::string text = hang(table.heading, column, help_of(table));
  if (!table.keys.empty() && !table.variants.empty()) text += "\n  every type\n";
  text += keys_text(table.keys, column);
  for (const Variant& variant : table.variants) {
    text +=
        '\n' + hang("  " + variant.name, column, variant.help) + keys_text(variant.keys, column);
  }
  return text;
}

std::string key_names(const std::vector<Key>& keys) {
  std::string text;
  for (const Key& key : keys) text += (text.empty() ? "" : ", ") + key.name;
  return text;
}

bool is_about(const Table& table, std::string topic) {
  if (topic == "method" || topic == "methods") topic = "algorithms";
  if (topic == "topology" || topic == "graph" || topic == "graphs") topic = "topologies";
  if (topic == "data") topic = "datasets";
  if (topic == table.kind || topic + "s" == table.kind || topic == table.kind + "s") return true;
  return is_within(table.heading, topic) || last_step(table.heading) == topic;
}

// The table with only the variant of this name, or nothing.
std::optional<Table> narrowed(Table table, std::string_view name) {
  std::erase_if(table.variants, [&](const Variant& other) { return !same_name(other.name, name); });
  if (table.variants.empty()) return std::nullopt;
  table.help.clear();
  table.within.clear();
  std::ranges::move(std::exchange(table.keys, {}), back_inserter(table.variants.front().keys));
  return table;
}

[[noreturn]] void refuse_topic(const std::vector<Table>& tables, std::string_view topic) {
  std::vector<std::string> kinds;
  std::vector<std::string> names{"methods"};
  for (const Table& table : tables) {
    if (kinds.empty() || kinds.back() != table.kind) kinds.push_back(table.kind);
    names.insert(names.end(), {table.kind, std::string(last_step(table.heading))});
    for (const Variant& variant : table.variants) names.push_back(variant.name);
  }
  // Only the nearest name is wanted from the advice: all of them would fill the screen.
  std::string nearest = suggest(topic, names);
  nearest =
      nearest.starts_with("did") ? nearest.substr(0, nearest.find('?') + 1) + " Give" : "give";
  throw InputError("",
                   fmt::format("nothing is called \"{}\"; {} a name that `consensim list` shows, "
                               "or a kind: {}",
                               topic, nearest, list_of(kinds)));
}

}  // namespace

std::string list_overview(const Catalogue& catalogue) {
  constexpr std::size_t column = 24;
  std::string text;
  std::string kind;
  for (const Table& table : all_tables(catalogue)) {
    if (std::exchange(kind, table.kind) == table.kind) continue;
    const bool shared = !table.variants.empty() && !table.keys.empty();
    text += hang(kind, column, (shared ? "all take " : "") + key_names(table.keys));
    for (const Variant& variant : table.variants) {
      text += hang("  " + variant.name, column, key_names(variant.keys));
    }
    text += '\n';
  }
  text += "what nodes must know beforehand\n";
  for (const Method& method : catalogue.methods) {
    const std::string known = describe(method.knows);
    if (!known.empty()) text += hang("  " + method.declaration.name, column, known);
  }
  return text + "\nFor meanings, ranges and defaults name a kind or an item: consensim list coca\n";
}

std::string list_topic(const Catalogue& catalogue, std::string_view topic) {
  const std::vector<Table> tables = all_tables(catalogue);
  const std::string name = lower_case(topic);
  std::vector<Key> keys;  // of the variants with this name, whose shared types are shown too
  std::string text;
  for (const Table& table : tables) {
    if (is_about(table, name) || std::ranges::count(table.within, name) > 0 ||
        std::ranges::count(keys, "a " + table.heading, &Key::values) > 0) {
      text += '\n' + table_text(table);
    } else if (const std::optional<Table> part = narrowed(table, name)) {
      text += '\n' + table_text(*part);
      std::ranges::copy(part->variants.front().keys, back_inserter(keys));
    }
  }
  if (text.empty()) refuse_topic(tables, topic);
  return text.substr(1);
}

}  // namespace consensim
