#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <vector>

#include <archive.h>
#include <archive_entry.h>
#include <boost/crc.hpp>
#include <fmt/format.h>

#include <consensim/core/data/file_bytes.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/unpack.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

struct Packing {
  std::string_view name;
  std::size_t offset;  // of its mark
  std::string_view mark;
  int (*enable)(archive*);
  bool holds_files = false;
};

constexpr auto packings = std::to_array<Packing>(
    {{"gzip", 0, "\x1f\x8b", archive_read_support_filter_gzip},
     {"bzip2", 4, "1AY&SY", archive_read_support_filter_bzip2},
     {"xz", 0, "\xfd\x37zXZ", archive_read_support_filter_xz},
     {"zstd", 0, "\x28\xb5\x2f\xfd", archive_read_support_filter_zstd},
     {"zip", 0, "PK\x03\x04", archive_read_support_format_zip_seekable, true},
     {"tar", 257, {"ustar\0", 6}, archive_read_support_format_tar, true},
     {"tar", 257, {"ustar  \0", 8}, archive_read_support_format_tar, true}});

const Packing* find_packing(std::string_view bytes) {
  const auto found = std::ranges::find_if(packings, [&](const Packing& packing) {
    return bytes.size() > packing.offset && bytes.substr(packing.offset).starts_with(packing.mark);
  });
  return found == packings.end() ? nullptr : &*found;
}

// One pass over the packed bytes.
class Unpacker {
 public:
  Unpacker(std::string_view packed, const std::string& source)
      : packing_(find_packing(packed)), source_(&source) {
    // Anything less than success means that libarchive would start another program.
    if (packing_->enable(archive_.get()) != ARCHIVE_OK) {
      throw InputError(source, fmt::format("this system's libarchive lacks {}; unpack it first",
                                           packing_->name));
    }
    if (!packing_->holds_files) archive_read_support_format_raw(archive_.get());
    check(archive_read_open_memory(archive_.get(), packed.data(), packed.size()));
    const int layers = archive_filter_count(archive_.get()) - 1;
    if (layers > 1) throw InputError(source, "it is compressed twice; unpack it once");
    if (layers == 0 && !packing_->holds_files) refuse_damage();
  }

  // Moves to the next file, past folders and what macOS adds. Its name, or nothing at the end.
  std::optional<std::string> next_file() {
    while (check(archive_read_next_header(archive_.get(), &entry_)) != ARCHIVE_EOF) {
      const char* path = archive_entry_pathname(entry_);
      std::string name = path != nullptr ? path : "";
      const std::string last = name.substr(name.rfind('/') + 1);
      if (archive_entry_filetype(entry_) != AE_IFREG) continue;
      if (!last.starts_with("._") && last != ".DS_Store") return name;
    }
    return std::nullopt;
  }

  // 0 where the packing does not state it.
  std::int64_t stated_size() const { return archive_entry_size(entry_); }

  // Empty at the end of the file.
  std::string_view next_piece() {
    const la_ssize_t size = archive_read_data(archive_.get(), piece_.data(), piece_.size());
    if (size < 0) refuse_damage();
    return {piece_.data(), static_cast<std::size_t>(size)};
  }

  [[noreturn]] void refuse_damage() const {
    const char* cause = archive_error_string(archive_.get());
    throw InputError(*source_,
                     fmt::format("it is compressed with {}, but is damaged or cut short{}",
                                 packing_->name, cause != nullptr ? ": " + in_quotes(cause) : ""));
  }

 private:
  // A warning about a header concerns the letters of its name.
  int check(int status) const {
    if (status < ARCHIVE_WARN || status == ARCHIVE_RETRY) refuse_damage();
    return status;
  }

  const Packing* packing_;
  const std::string* source_;
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
  archive_entry* entry_ = nullptr;
  std::vector<char> piece_ = std::vector<char>(1 << 16);
};

void require_one_file(std::string_view packed, const std::string& source) {
  constexpr std::size_t most_names = 8;
  Unpacker unpacker(packed, source);
  std::vector<std::string> names;
  while (const std::optional<std::string> name = unpacker.next_file()) {
    if (name->starts_with("xl/") || *name == "[Content_Types].xml" || *name == "mimetype") {
      throw InputError(source, "it is a workbook; save it as CSV");
    }
    names.push_back(names.size() < most_names ? in_quotes(*name) : "more");
    if (names.size() > most_names) break;
  }
  if (names.empty()) throw InputError(source, "it is an archive without a file");
  if (names.size() == 1) return;
  throw InputError(source, fmt::format("it is an archive of several files ({}); unpack the one "
                                       "that you mean",
                                       list_of(names, "and")));
}

// gzip ends with the checksum and the size of its last part.
std::uint32_t gzip_field(std::string_view packed, std::size_t from_end) {
  std::uint32_t field = 0;
  for (std::size_t i = 0; i < 4 && packed.size() >= from_end; ++i) {
    field |= std::uint32_t{static_cast<unsigned char>(packed[packed.size() - from_end + i])}
             << (8 * i);
  }
  return field;
}

// libarchive verifies the checksums of the other packings, but not this one.
bool passes_gzip_check(std::string_view packed, std::string_view contents) {
  const std::size_t size = gzip_field(packed, 4);
  if (size > contents.size()) return false;
  boost::crc_32_type checksum;
  checksum.process_bytes(contents.data() + contents.size() - size, size);
  return checksum.checksum() == gzip_field(packed, 8);
}

// The size of the contents. They go into `contents`, unless they are more than `most_kept`.
std::size_t unpack_into(std::string& contents, std::size_t most_kept, std::string_view packed,
                        const std::string& source, std::int64_t most_bytes) {
  const auto check_size = [&](std::int64_t size) {
    if (size > most_bytes) {
      throw InputError(source,
                       fmt::format("it unpacks to more than the limit of {} bytes", most_bytes));
    }
    limits::require_memory(2 * static_cast<double>(size), source, "unpacking it");
  };
  Unpacker unpacker(packed, source);
  if (!unpacker.next_file()) return 0;
  check_size(unpacker.stated_size());
  std::size_t size = 0;
  for (std::string_view piece; !(piece = unpacker.next_piece()).empty();) {
    if (size == 0) refuse_unknown_binary(piece, source);
    size += piece.size();
    check_size(static_cast<std::int64_t>(size));
    if (size <= most_kept) contents += piece;
  }
  if (packing_of(packed) == "gzip" && size <= most_kept && !passes_gzip_check(packed, contents)) {
    unpacker.refuse_damage();
  }
  return size;
}

}  // namespace

std::string_view packing_of(std::string_view bytes) {
  const Packing* packing = find_packing(bytes);
  return packing != nullptr ? packing->name : "";
}

std::string unpack(std::string_view packed, const std::string& source, std::int64_t most_bytes) {
  if (find_packing(packed)->holds_files) require_one_file(packed, source);
  if (packing_of(packed) == "gzip" && gzip_field(packed, 4) > most_bytes) {
    throw InputError(source, fmt::format("it is cut short, or unpacks to more than the limit of "
                                         "{} bytes",
                                         most_bytes));
  }
  // What swells more than real data does is measured before it is given memory.
  const std::size_t plausible = 100 * packed.size() + (std::size_t{1} << 24);
  std::string contents;
  const std::size_t size = unpack_into(contents, plausible, packed, source, most_bytes);
  if (size <= plausible) return contents;
  contents.clear();
  contents.reserve(size);
  unpack_into(contents, size, packed, source, most_bytes);
  return contents;
}

}  // namespace consensim
