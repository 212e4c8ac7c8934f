// Values to and from JSON text.
#pragma once

#include <string>
#include <string_view>

#include <consensim/core/settings/value.hpp>

namespace consensim {

// Reads UTF-8 JSON, comments allowed. Refuses repeated keys and nesting past the limit, with an
// InputError that starts with `source`.
Value parse_json(std::string_view text, const std::string& source = "");

// On one line. Numbers round-trip; one that is not finite becomes null.
std::string to_json(const Value& value);

// Indented, with whatever fits on a line kept on one. Ends with a line break.
std::string to_pretty_json(const Value& value);

// For messages: on one line, and cut short when long.
std::string excerpt(const Value& value);

}  // namespace consensim
