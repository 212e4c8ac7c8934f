// Compressed files, and archives of one file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace consensim {

// "gzip", "bzip2", "xz", "zstd", "zip" or "tar" for bytes that start like one; otherwise empty.
std::string_view packing_of(std::string_view bytes);

// Takes off one layer of packing. Refuses damage, an archive of several files, and contents of more
// than `most_bytes`. Errors start with `source`.
std::string unpack(std::string_view packed, const std::string& source, std::int64_t most_bytes);

}  // namespace consensim
