// The page without its data, as the build assembled it.
#pragma once

#include <string_view>

namespace consensim::report {

// Empty in a build without the npm packages.
std::string_view page_template();

}  // namespace consensim::report
