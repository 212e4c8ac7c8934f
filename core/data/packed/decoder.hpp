// Compressed streams, each through its own library. libarchive passes over some of their checksums
// and takes a stream that is cut short for a whole one.
#pragma once

#include <functional>
#include <stdexcept>
#include <string_view>

namespace consensim {

// Its text is the library's word for the cause.
struct DamagedStream : std::runtime_error {
  using std::runtime_error::runtime_error;
};

using PieceSink = std::function<void(std::string_view)>;

// Each takes one stream off the front of `packed`, passes on its contents piece by piece, and
// returns only if the stream has its end and its checksum is right.
void decode_gzip(std::string_view& packed, const PieceSink& sink);  // or zlib's own wrapping
void decode_bzip2(std::string_view& packed, const PieceSink& sink);
void decode_xz(std::string_view& packed, const PieceSink& sink);
void decode_zstd(std::string_view& packed, const PieceSink& sink);

}  // namespace consensim
