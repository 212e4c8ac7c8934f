#include <fmt/format.h>

#include <consensim/core/data/text.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/folder_format.hpp>
#include <consensim/core/settings/json.hpp>

namespace consensim {
namespace {

// Raised only when a file changes in a way that would mislead a reader of the older form.
constexpr int folder_format = 1;

// Null when the file is missing or damaged.
Value read_format_file(const std::filesystem::path& folder) {
  try {
    return parse_json(read_text(folder / format_file, 4096));
  } catch (const std::runtime_error&) {
    return {};
  }
}

}  // namespace

std::string format_file_text() {
  return to_pretty_json(Value::Object{{"format", folder_format}, {"program", "consensim"}});
}

void check_format(const std::filesystem::path& folder) {
  const Value file = read_format_file(folder);
  const Value& format = file["format"];
  if (file["program"] != Value("consensim") || !format.is_number()) {
    throw InputError(folder, "not a folder of consensim's results: it lacks their format.json");
  }
  if (format.number() > folder_format) {
    throw InputError(folder,
                     fmt::format("format {} needs a newer consensim; this one has format {}",
                                 format.number(), folder_format));
  }
}

}  // namespace consensim
