#include <algorithm>
#include <array>
#include <charconv>

#include <consensim/core/json.hpp>
#include <consensim/report/brevity.hpp>

namespace consensim::report {

double rounded(double number, int digits) {
  std::array<char, 32> text{};
  const auto written = std::to_chars(text.data(), text.data() + text.size(), number,
                                     std::chars_format::scientific, digits - 1);
  std::from_chars(text.data(), written.ptr, number);
  return number;
}

std::string shortened(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) return std::string(text);
  while (bytes > 0 && (text[bytes] & 0xc0) == 0x80) --bytes;
  return std::string(text.substr(0, bytes)) + "…";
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
