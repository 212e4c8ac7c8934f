// What separates the cells of a table, going by its first lines.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/data/tables/row_reader.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

// The separator that this line, on its own, seems to use.
char separator_of(std::string_view line);
// The one that most lines seem to use.
char likeliest_separator(std::string_view text);
// The others that most lines have, for the reader to weigh against it.
std::vector<char> rival_separators(std::string_view text, char likeliest);

// Whether the cell starts or ends with one, as when the line was split at something else.
bool has_loose_separator(std::string_view cell);

// As the key "separator" takes it.
std::string separator_name(char separator);
char read_separator(const Settings& setting);

}  // namespace consensim
