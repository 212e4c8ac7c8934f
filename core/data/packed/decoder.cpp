#include <array>
#include <cstdint>
#include <memory>
#include <new>

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <consensim/core/data/packed/decoder.hpp>
#include <consensim/core/limits.hpp>

namespace consensim {
namespace {

static_assert(limits::file_bytes <= UINT32_MAX, "zlib and bzip2 count their input in 32 bits");

// The libraries share the names of these four members. `step` returns whether the stream has ended.
template <class Stream, class Step>
void pump(Stream& stream, std::string_view& packed, const PieceSink& sink, Step step) {
  constexpr std::size_t size = 1 << 16;
  const auto piece = std::make_unique_for_overwrite<std::array<char, size>>();
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(packed.data()));
  stream.avail_in = packed.size();
  for (bool ended = false; !ended;) {
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(piece->data());
    stream.avail_out = size;
    ended = step();
    if (stream.avail_out < size) sink({piece->data(), size - stream.avail_out});
    if (!ended && stream.avail_in == 0 && stream.avail_out > 0) {
      throw DamagedStream("the end is missing");
    }
  }
  packed.remove_prefix(packed.size() - stream.avail_in);
}

template <class Stream, class End>
auto ended_by(Stream& stream, End end) {
  return std::unique_ptr<Stream, End>(&stream, end);
}

}  // namespace

void decode_gzip(std::string_view& packed, const PieceSink& sink) {
  constexpr int either_wrapping = 32;
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + either_wrapping) != Z_OK) throw std::bad_alloc();
  const auto guard = ended_by(stream, inflateEnd);
  pump(stream, packed, sink, [&] {
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_OK || status == Z_BUF_ERROR || status == Z_STREAM_END) {
      return status == Z_STREAM_END;
    }
    throw DamagedStream(stream.msg != nullptr ? stream.msg : "corrupt data");
  });
}

void decode_bzip2(std::string_view& packed, const PieceSink& sink) {
  bz_stream stream{};
  if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
  const auto guard = ended_by(stream, BZ2_bzDecompressEnd);
  pump(stream, packed, sink, [&] {
    const int status = BZ2_bzDecompress(&stream);
    if (status < 0) throw DamagedStream("corrupt data");
    return status == BZ_STREAM_END;
  });
}

void decode_xz(std::string_view& packed, const PieceSink& sink) {
  lzma_stream stream{};
  const auto most_memory = static_cast<std::uint64_t>(limits::machine_memory() / 2);
  if (lzma_stream_decoder(&stream, most_memory, LZMA_CONCATENATED) != LZMA_OK) {
    throw std::bad_alloc();
  }
  const auto guard = ended_by(stream, lzma_end);
  pump(stream, packed, sink, [&] {
    const lzma_ret status = lzma_code(&stream, LZMA_FINISH);
    if (status == LZMA_OK || status == LZMA_STREAM_END) return status == LZMA_STREAM_END;
    throw DamagedStream(status == LZMA_MEMLIMIT_ERROR ? "it asks for too much memory"
                                                      : "corrupt data");
  });
}

void decode_zstd(std::string_view& packed, const PieceSink& sink) {
  const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(),
                                                                     ZSTD_freeDCtx);
  if (!context) throw std::bad_alloc();
  struct {
    const char* next_in;
    std::size_t avail_in;
    char* next_out;
    std::size_t avail_out;
  } stream{};
  pump(stream, packed, sink, [&] {
    ZSTD_inBuffer in{stream.next_in, stream.avail_in, 0};
    ZSTD_outBuffer out{stream.next_out, stream.avail_out, 0};
    const std::size_t status = ZSTD_decompressStream(context.get(), &out, &in);
    if (ZSTD_isError(status) != 0) throw DamagedStream(ZSTD_getErrorName(status));
    stream.next_in += in.pos;
    stream.avail_in -= in.pos;
    stream.avail_out -= out.pos;
    return status == 0;
  });
}

}  // namespace consensim
