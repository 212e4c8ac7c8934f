// The one place where a user's file becomes text.
#pragma once

#include <cstdint>
#include <string>

#include <consensim/core/limits.hpp>

namespace consensim {

class Settings;

// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16 or Windows-1252. Errors
// start with `source`. Nothing marks a text as Windows-1252, so taking it as that sets `guessed`.
std::string decode_text(std::string bytes, const std::string& source, bool* guessed = nullptr);

// The same from the encoding that a setting names.
std::string decode_text_from(std::string bytes, const Settings& encoding,
                             const std::string& source);

// The unpacked and decoded contents of a file. Refuses one that is missing or binary, or is larger
// than `most_bytes` before or after unpacking.
std::string read_text(const std::string& path, std::int64_t most_bytes = limits::file_bytes);

// Whether Unicode has room for a character with this code.
bool is_character(char32_t code);
void append_utf8(std::string& text, char32_t code);

}  // namespace consensim
