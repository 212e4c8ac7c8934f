// Result files -> report.html.
#pragma once

#include <filesystem>

namespace consensim {

// False in a build made without the npm packages that draw the charts.
bool report_available();

// Draws `folder`/report.html from the result files beside it, replacing an older page in one step.
// Throws an InputError for a folder that holds no results, or results in a newer format, and a
// std::runtime_error if the page cannot be written or the report is not available.
void write_report(const std::filesystem::path& folder);
// The same from the result files in `source`.
void write_report(const std::filesystem::path& folder, const std::filesystem::path& source);

}  // namespace consensim
