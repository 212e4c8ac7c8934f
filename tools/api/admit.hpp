// Takes what a plug-in or a program has registered into a catalogue.
#pragma once

#include <consensim/core/error.hpp>
#include <consensim/plugin.hpp>
#include <consensim/study/scenario/catalogue.hpp>

namespace consensim {

// An addition replaces a built-in of its name that the first release lacked, since its author could
// not have known of it. Returns a note for each of those. Throws an InputError for any other name
// that is taken, or a declaration that could not be used.
Notes admit(const Registry& registry, Catalogue& catalogue);

}  // namespace consensim
