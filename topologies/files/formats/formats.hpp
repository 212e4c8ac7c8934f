// The graph formats that a file's first lines give away.
#pragma once

#include <string>
#include <string_view>

#include <consensim/topologies/files/builder/graph_builder.hpp>

namespace consensim {

void read_graphml(std::string_view text, GraphBuilder& graph);
void read_gml(std::string_view text, GraphBuilder& graph);
void read_dot(std::string_view text, GraphBuilder& graph);
void read_node_link(std::string_view text, GraphBuilder& graph);
void read_matrix_market(std::string_view text, GraphBuilder& graph);
// The same, with the nodes numbered from `first_node`.
void read_sparse_matrix(std::string_view text, int first_node, GraphBuilder& graph);

bool looks_like_dot(std::string_view text);

// The name of the file's format, if it is one that we know and do not read; otherwise empty.
std::string_view unread_format(std::string_view text, const std::string& extension);
// The complaint about such a file.
std::string cannot_read(std::string_view format);

// With characters in place of HTML's "&amp;" and "&#246;".
std::string without_entities(std::string_view text);

}  // namespace consensim
