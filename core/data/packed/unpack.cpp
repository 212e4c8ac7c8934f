#include <algorithm>
#include <array>
#include <clocale>
#include <memory>
#include <optional>
#include <vector>

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <consensim/core/data/file_bytes.hpp>
#include <consensim/core/data/formats/number_array.hpp>
#include <consensim/core/data/packed/decoder.hpp>
#include <consensim/core/data/packed/unpack.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

struct Packing {
  std::string_view name;
  std::size_t offset;  // of its mark
  std::string_view mark;
  void (*decode)(std::string_view&, const PieceSink&) = nullptr;  // none for an archive of files
};

constexpr auto known_packings = std::to_array<Packing>(
    {{"gzip", 0, "\x1f\x8b", decode_gzip},
     {"bzip2", 4, "1AY&SY", decode_bzip2},
     {"xz", 0, "\xfd\x37zXZ", decode_xz},
     {"zstd", 0, "\x28\xb5\x2f\xfd", decode_zstd},
     {"zstd", 1, "\x2a\x4d\x18", decode_zstd},  // a frame to be skipped, as pzstd starts with
     {"zip", 0, "PK\x03\x04"},
     {"tar", 257, {"ustar\0", 6}},
     {"tar", 257, {"ustar  \0", 8}}});

const Packing* find_packing(std::string_view bytes) {
  const auto found = std::ranges::find_if(known_packings, [&](const Packing& packing) {
    return bytes.size() > packing.offset && bytes.substr(packing.offset).starts_with(packing.mark);
  });
  return found == known_packings.end() ? nullptr : &*found;
}

[[noreturn]] void refuse_damaged(std::string_view packed, const std::string& source,
                                 const char* cause) {
  throw InputError(
      source, fmt::format("it is compressed with {}, but is damaged or cut short{}",
                          packing_of(packed), cause != nullptr ? ": " + in_quotes(cause) : ""));
}

// One pass over the files of an archive.
class ArchiveFiles {
 public:
  ArchiveFiles(std::string_view packed, const std::string& source)
      : packed_(packed), source_(&source) {
    packing_of(packed) == "zip" ? archive_read_support_format_zip_seekable(archive_.get())
                                : archive_read_support_format_tar(archive_.get());
    if (archive_read_open_memory(archive_.get(), packed.data(), packed.size()) != ARCHIVE_OK)
      refuse_damage();
  }

  // Moves to the next file, past folders and what macOS adds. Its name, or nothing at the end.
  std::optional<std::string> next() {
    for (std::string name; read_header(name);) {
      const std::string last = name.substr(name.rfind('/') + 1);
      if (archive_entry_filetype(entry_) != AE_IFREG) continue;
      if (!last.starts_with("._") && last != ".DS_Store") return name;
    }
    return std::nullopt;
  }

  // 0 where the archive does not state it.
  double stated_size() const { return static_cast<double>(archive_entry_size(entry_)); }

  void read(const PieceSink& sink) {
    std::vector<char> piece(1 << 16);
    while (const la_ssize_t size = archive_read_data(archive_.get(), piece.data(), piece.size())) {
      if (size < 0) refuse_damage();
      sink({piece.data(), static_cast<std::size_t>(size)});
    }
  }

 private:
  // libarchive drops a name that the thread's locale cannot spell.
  bool read_header(std::string& name) {
    static auto* const unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    auto* const usual = uselocale(unicode);
    const int status = archive_read_next_header(archive_.get(), &entry_);
    // A warning concerns the letters of the name, or sizes that the checksum will settle.
    const bool found = status == ARCHIVE_OK || status == ARCHIVE_WARN;
    const char* path = found ? archive_entry_pathname(entry_) : nullptr;
    uselocale(usual);
    if (!found && status != ARCHIVE_EOF) refuse_damage();
    name = path != nullptr ? path : "";
    return found;
  }

  [[noreturn]] void refuse_damage() const {
    refuse_damaged(packed_, *source_, archive_error_string(archive_.get()));
  }

  std::string_view packed_;
  const std::string* source_;
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
  archive_entry* entry_ = nullptr;
};

void require_one_file(std::string_view packed, const std::string& source) {
  constexpr std::size_t most_names = 8;
  ArchiveFiles files(packed, source);
  std::vector<std::string> names;
  while (const std::optional<std::string> name = files.next()) {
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

// gzip ends with the size of its last part.
std::int64_t gzip_size(std::string_view packed) {
  if (packed.size() < 4) return 0;
  return static_cast<std::int64_t>(unsigned_in(packed.substr(packed.size() - 4), false));
}

void read_packed(std::string_view packed, const std::string& source, std::int64_t most_bytes,
                 const PieceSink& sink) try {
  if (const auto decode = find_packing(packed)->decode) {
    // Streams may follow one another, and zeros may fill the last block of a tape.
    std::string_view rest = packed;
    while (rest.find_first_not_of('\0') != std::string_view::npos) decode(rest, sink);
    return;
  }
  ArchiveFiles files(packed, source);
  files.next();
  require_room_to_unpack(files.stated_size(), most_bytes, source);
  files.read(sink);
} catch (const DamagedStream& damage) {
  refuse_damaged(packed, source, damage.what());
}

// The size of the contents. They go into `contents`, unless they are more than `most_kept`.
std::size_t unpack_into(std::string& contents, std::size_t most_kept, std::string_view packed,
                        const std::string& source, std::int64_t most_bytes) {
  std::size_t size = 0;
  read_packed(packed, source, most_bytes, [&](std::string_view piece) {
    if (size == 0) refuse_unknown_binary(piece, source);
    size += piece.size();
    require_room_to_unpack(static_cast<double>(size), most_bytes, source);
    if (size <= most_kept) contents += piece;
  });
  return size;
}

}  // namespace

void require_room_to_unpack(double size, std::int64_t most_bytes, const std::string& source) {
  if (size > static_cast<double>(most_bytes)) {
    throw InputError(source,
                     fmt::format("it unpacks to more than the limit of {} bytes", most_bytes));
  }
  limits::require_memory(2 * size, source, "unpacking it");
}

std::string_view packing_of(std::string_view bytes) {
  const Packing* packing = find_packing(bytes);
  return packing != nullptr ? packing->name : "";
}

std::string unpack(std::string_view packed, const std::string& source, std::int64_t most_bytes) {
  if (find_packing(packed)->decode == nullptr) require_one_file(packed, source);
  if (packing_of(packed) == "gzip" && gzip_size(packed) > most_bytes) {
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

bool is_npz(std::string_view bytes, const std::string& source) {
  if (packing_of(bytes) != "zip") return false;
  ArchiveFiles files(bytes, source);
  double size = 0;
  int count = 0;
  for (std::optional<std::string> name; (name = files.next()); ++count) {
    if (!name->ends_with(".npy")) return false;
    size += files.stated_size();
  }
  require_room_to_unpack(size, limits::file_bytes, source);
  return count > 0;
}

std::map<std::string, std::string> unpack_npz(std::string_view packed, const std::string& source) {
  std::map<std::string, std::string> arrays;
  ArchiveFiles files(packed, source);
  double size = 0;
  while (const std::optional<std::string> name = files.next()) {
    const auto [array, is_new] = arrays.try_emplace(name->substr(0, name->rfind('.')));
    if (!is_new) throw InputError(source, "it has two arrays named " + in_quotes(array->first));
    std::string& bytes = array->second;
    files.read([&](std::string_view piece) {
      size += static_cast<double>(piece.size());
      require_room_to_unpack(size, limits::file_bytes, source);
      bytes += piece;
    });
  }
  return arrays;
}

}  // namespace consensim
