// JSON that is neither a graph nor data, and would otherwise be misread as a table.
#pragma once

#include <string>
#include <string_view>

namespace consensim {

bool looks_like_json(std::string_view text);

// What such a text is and what to do with it, if it comes from a well-known tool; otherwise empty.
std::string known_json(std::string_view text);

}  // namespace consensim
