// A first scenario for a newcomer to edit.
#pragma once

#include <filesystem>

#include <consensim/study/scenario/catalogue.hpp>

namespace consensim {

// Writes a commented scenario, and beside it the schema that it names, whose path is returned.
// Changes no file that exists: refuses such a `file`, and gives the schema another name.
std::filesystem::path write_starter(const std::filesystem::path& file, const Catalogue& catalogue);

}  // namespace consensim
