// Takes what a plug-in or a program has registered into a catalogue.
#pragma once

#include <consensim/plugin.hpp>
#include <consensim/study/scenario/catalogue.hpp>

namespace consensim {

// Throws an InputError for a name that is taken or a declaration that could not be used.
void admit(const Registry& registry, Catalogue& catalogue);

}  // namespace consensim
