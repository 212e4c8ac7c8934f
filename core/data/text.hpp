// The one place where a user's file becomes text.
#pragma once

#include <cstdint>
#include <string>

#include <consensim/core/limits.hpp>

namespace consensim {

// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16 or Windows-1252. Errors
// start with `source`.
std::string decode_text(std::string bytes, const std::string& source);

// The decoded contents of a file. Refuses one that is missing, binary, or larger than `most_bytes`.
std::string read_text(const std::string& path, std::int64_t most_bytes = limits::file_bytes);

}  // namespace consensim
