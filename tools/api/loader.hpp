// Loads plug-ins. Only the command line may name one, so that a scenario file cannot run code.
#pragma once

#include <string>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/study/scenario/catalogue.hpp>

namespace consensim {

// The built-in catalogue with all that the files add. They stay loaded until the process ends.
// Throws an InputError that starts with the name of the file that is refused.
Catalogue load_plugins(const std::vector<std::string>& files, Notes& notes);

}  // namespace consensim
