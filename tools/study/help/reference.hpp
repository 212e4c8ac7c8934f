// What a scenario can hold, for the terminal and for the manual.
#pragma once

#include <string>
#include <string_view>

#include <consensim/study/scenario/catalogue.hpp>

namespace consensim {

// Every name with its keys, in brief.
std::string list_overview(const Catalogue& catalogue);

// All about a kind such as "algorithms", a part such as "network.loss" or "loss", or a name such as
// "coca". Refuses any other word, with the nearest.
std::string list_topic(const Catalogue& catalogue, std::string_view topic);

std::string reference_markdown(const Catalogue& catalogue);

}  // namespace consensim
