#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/report/size_limits.hpp>

namespace consensim::report {

std::string shortened(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) return std::string(text);
  return std::string(whole_characters(text, bytes)) + "…";
}

std::string embeddable_json(const Value& value) {
  std::string safe;
  for (const char byte : to_json(value)) {
    if (byte == '<') {
      safe += "\\u003c";
    } else {
      safe += byte;
    }
  }
  return safe;
}

}  // namespace consensim::report
