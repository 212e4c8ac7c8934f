// The {dictionary} of attributes that NetworkX writes after a link.
#include <algorithm>

#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/tables/edge_lists/edge_layout.hpp>

namespace consensim {
namespace {

// Removes one key or value from a Python or JSON dictionary, with the mark that follows it.
std::string_view take_item(std::string_view& rest, char mark) {
  std::size_t end = 0;
  int depth = 0;
  for (char quote = 0; end < rest.size(); ++end) {
    const char letter = rest[end];
    if (quote != 0) {
      if (letter == '\\') ++end;
      if (letter == quote) quote = 0;
    } else if (letter == '\'' || letter == '"') {
      quote = letter;
    } else if (letter == mark && depth == 0) {
      break;
    } else {
      depth += letter == '(' || letter == '[' || letter == '{' ? 1 : 0;
      depth -= letter == ')' || letter == ']' || letter == '}' ? 1 : 0;
    }
  }
  std::string_view item = trim(rest.substr(0, end));
  rest.remove_prefix(std::min(end + 1, rest.size()));
  if (item.starts_with("np.") && item.ends_with(')')) {  // np.float64(0.5)
    item.remove_suffix(1);
    return item.substr(item.find('(') + 1);
  }
  const bool quoted =
      item.size() > 1 && (item[0] == '\'' || item[0] == '"') && item.back() == item[0];
  return quoted ? item.substr(1, item.size() - 2) : item;
}

}  // namespace

void read_dictionary(std::string_view inside, std::vector<Attribute>& attributes) {
  for (std::string_view rest = trim(inside); !rest.empty();) {
    const std::string_view name = take_item(rest, ':');
    attributes.push_back({name, take_item(rest, ',')});
  }
}

}  // namespace consensim
