// What a scenario can hold, for the terminal, the manual, editors and newcomers.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/study/scenario/catalogue.hpp>

namespace consensim {

// Every name with its keys, in brief.
std::string list_overview(const Catalogue& catalogue);

// All about a kind such as "algorithms", a part such as "network.loss" or "loss", or a name such as
// "coca". Refuses any other word, with the nearest.
std::string list_topic(const Catalogue& catalogue, std::string_view topic);

std::string reference_markdown(const Catalogue& catalogue);

// A JSON Schema in draft 7, which all editors read. Named types go under "$defs".
Value schema_of(const Type& type);
// The one with which editors complete and check a scenario.
Value scenario_schema(const Catalogue& catalogue);

// Writes a first scenario to edit, and beside it the schema that it names, whose path is returned.
// Changes no file that exists: refuses such a `file`, and gives the schema another name.
std::filesystem::path write_starter(const std::filesystem::path& file, const Catalogue& catalogue);

}  // namespace consensim
