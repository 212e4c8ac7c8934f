#pragma once

#include <cstdint>

namespace consensim {

// Nodes are numbered from 0.
using NodeId = std::uint32_t;
// Directed links are numbered by sender, then by receiver.
using LinkId = std::uint32_t;

}  // namespace consensim
