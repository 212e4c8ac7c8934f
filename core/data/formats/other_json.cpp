#include <consensim/core/data/formats/other_json.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {

bool looks_like_json(std::string_view text) {
  text = trim(text);
  if (!text.ends_with('}') && !text.ends_with(']')) return false;
  const std::string_view inside = trim(text.substr(1));
  if (text.starts_with('{')) return inside.starts_with('"');
  return text.starts_with('[') && inside.find_first_of("{[\"") == 0;
}

std::string known_json(std::string_view text) {
  const auto has = [&](std::string_view key) { return text.find(key) != std::string_view::npos; };
  if (has(R"("intervals")") && has(R"("start")")) {
    return "it is a report of iperf in JSON, which cannot be read; give the rate that it measured "
           "as network.bandwidth, or in a column of an edge list";
  }
  if (has(R"("user_data")")) {
    return "it is a data set of LEAF in JSON, which cannot be read; save it as CSV with a column "
           R"(for the user, and set "split": {"type": "column", "column": "user"})";
  }
  return "";
}

}  // namespace consensim
