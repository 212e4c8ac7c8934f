// What the names of a table's columns say about the two ends of its links.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace consensim {

using Ends = std::array<std::size_t, 2>;

enum class Pairing {
  plain,    // "source" and "target": they can mean nothing else
  sided,    // "src_ip" and "dst_ip", or "start" and "end"
  numbered  // "host1" and "host2", or "site_a" and "site_b"
};

struct NamedEnds {
  Ends ends;
  Pairing by;
};

// The plain pair alone, if there is one. Otherwise all pairs, in the order of their first ends.
std::vector<NamedEnds> paired_columns(const std::vector<std::string>& names);

// Whether the name is that of one end of a link, or of a moment.
bool names_a_side(std::string_view name);
bool names_a_time(std::string_view name);

// Whether the header is that of a list of links, rather than of a matrix.
bool names_links(const std::vector<std::string>& names);

// "Source ID" and "fromNodeId" become "source" and "from"; "node_a" becomes "nodea".
std::string stem_of(std::string_view name);

}  // namespace consensim
