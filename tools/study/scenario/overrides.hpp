// Changes one value in a scenario as it was written, for `--set` and sweeps.
#pragma once

#include <string>
#include <string_view>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/value.hpp>

namespace consensim {

// Text that starts like a list or an object must be JSON. A refusal starts with `source`.
Value json_or_text(std::string_view text, const std::string& source);

struct Override {
  std::string path;
  Value value;
};

// The PATH=VALUE of `--set`, whose value is JSON or else plain text.
Override read_override(const std::string& text);

// Puts `value` at a dotted path in `tree`, whose declaration is `type`; null removes the key.
//
// A step into a list is a label, an index, or `*` for each item that has the next key. The path may
// lead through bare type names, and through absent keys, which start from their defaults. Setting
// a "type" drops the keys that only other types have. Whether the result is valid is left to
// `resolve`. Returns the declared type at the path, or null if there is none.
const Type* set_at_path(Value& tree, const Type& type, std::string_view path, const Value& value);

// Whether `path` is `outer`, or leads through it.
bool is_within(std::string_view path, std::string_view outer);

std::string_view first_step(std::string_view path);
std::string_view last_step(std::string_view path);

}  // namespace consensim
