// Checks values against their declarations.
#pragma once

#include <string>
#include <vector>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/value.hpp>

namespace consensim {

// The files that settings name.
struct InputFiles {
  std::string folder;              // relative paths start here; empty for the working folder
  std::vector<std::string> paths;  // every path met, made absolute
};

// Returns `value` in its one canonical form: defaults filled in, keys in declared order and case, a
// bare type name as {"type": name}, paths absolute, and parameters left to the tuner as "tune".
// Resolving the result changes nothing. Throws an InputError that starts with the key's path, of
// which `place` is the beginning.
Value resolve(const Value& value, const Type& type, const std::string& place, InputFiles& files);
Value resolve(const Value& value, const Type& type, const std::string& place = "");

// The alternative of an `either` that has the shape of `value`, or null. Any other type is its own
// only alternative.
const Type* alternative_for(const Value& value, const Type& type);

// The variant with this name in any letter case, or null.
const Declaration* find_variant(const Type& type, std::string_view name);

// What a type allows, as a phrase: "a number above 0".
std::string describe(const Type& type);

}  // namespace consensim
