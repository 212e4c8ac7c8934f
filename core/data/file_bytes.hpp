// The bytes of a user's file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace consensim {

// The contents of a file once unpacked, short of a .npz archive; `packings` gains the name of each
// layer. Refuses a file that is missing, that no reader knows, or that is larger than `most_bytes`
// packed or unpacked.
std::string read_bytes(const std::string& path, std::int64_t most_bytes,
                       std::vector<std::string>& packings);

// Refuses, by its first bytes, a file that no reader knows, so that the rest need not be read.
void refuse_unknown_binary(std::string_view start, const std::string& source);

}  // namespace consensim
