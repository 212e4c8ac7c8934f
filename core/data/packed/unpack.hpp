// Compressed files and archives.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace consensim {

// "gzip", "bzip2", "xz", "zstd", "zip" or "tar" for bytes that start like one; otherwise empty.
std::string_view packing_of(std::string_view bytes);

// Takes off one layer of packing. Refuses damage, an archive of several files, and contents of more
// than `most_bytes`. Errors start with `source`.
std::string unpack(std::string_view packed, const std::string& source, std::int64_t most_bytes);

// Whether it is a zip archive of nothing but .npy files, as NumPy's savez writes.
bool is_npz(std::string_view bytes, const std::string& source);
// The arrays of such an archive, by name.
std::map<std::string, std::string> unpack_npz(std::string_view packed, const std::string& source);

// Refuses contents that are past `most_bytes` or the machine's memory.
void require_room_to_unpack(double size, std::int64_t most_bytes, const std::string& source);

}  // namespace consensim
