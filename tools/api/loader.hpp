// Loads plug-ins. Only the command line may name one, so that a scenario file cannot run code.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/study/scenario/catalogue.hpp>

namespace consensim {

// Adds what a file of Python defines. Only the Python package has one.
using ScriptLoader = std::function<Notes(const std::string& file, Catalogue& catalogue)>;

// The built-in catalogue with all that the files add. They stay loaded until the process ends.
// Throws an InputError that starts with the name of the file that is refused.
Catalogue load_plugins(const std::vector<std::string>& files, Notes& notes,
                       const ScriptLoader& load_script = {});

}  // namespace consensim
