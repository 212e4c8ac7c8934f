#include <algorithm>

#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/report/brevity.hpp>

namespace consensim::report {

std::string shortened(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) return std::string(text);
  return std::string(whole_characters(text, bytes)) + "…";
}

std::vector<std::size_t> spread(std::size_t count, std::size_t wanted) {
  std::vector<std::size_t> indexes(std::min(count, wanted));
  for (std::size_t i = 1; i < indexes.size(); ++i) {
    indexes[i] = i * (count - 1) / (indexes.size() - 1);
  }
  return indexes;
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
