// The declarations of a scenario, flattened into the tables that a reader looks things up in.
#pragma once

#include <string>
#include <vector>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/study/scenario/catalogue.hpp>

namespace consensim::key_tables {

struct Key {
  std::string name;
  std::string help;
  std::string values;    // "a number above 0"
  std::string fallback;  // JSON; empty when there is no default
  bool required = false;
  bool tunable = false;

  bool operator==(const Key&) const = default;
};

// One of the things that "type" can name.
struct Variant {
  std::string name;
  std::string help;
  std::vector<Key> keys;

  bool operator==(const Variant&) const = default;
};

// An object or a choice of variants, at one place in a scenario or shared by many.
struct Table {
  std::string kind;     // what `consensim list` calls the part that it belongs to
  std::string heading;  // a dotted path, or the name of a shared type
  std::string help;
  std::vector<std::string> within;  // the variants that have it, if it is part of one
  std::vector<Key> keys;            // of an object, or those that all the variants have
  std::vector<Variant> variants;
};

// Tables of one kind are together, the outermost first.
std::vector<Table> all_tables(const Catalogue& catalogue);

// What happens when the key is left out.
std::string default_of(const Key& key, std::string_view quote);
std::string help_of(const Table& table);

}  // namespace consensim::key_tables
