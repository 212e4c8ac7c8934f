#include <array>
#include <cstring>
#include <filesystem>
#include <fstream>

#include <link.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <consensim/core/error.hpp>
#include <consensim/study/store/digest.hpp>

namespace consensim {
namespace {

Digest from(XXH128_hash_t hash) { return {hash.low64, hash.high64}; }

std::string_view find_build_id(std::string_view notes, std::size_t alignment) {
  const auto aligned = [&](std::size_t size) { return (size + alignment - 1) & ~(alignment - 1); };
  ElfW(Nhdr) note;
  for (std::size_t at = 0; at + sizeof note <= notes.size();) {
    std::memcpy(&note, notes.data() + at, sizeof note);
    const std::size_t start = aligned(at + sizeof note + note.n_namesz);
    if (note.n_type == NT_GNU_BUILD_ID && notes.substr(at + sizeof note, 3) == "GNU") {
      return notes.substr(start, note.n_descsz);
    }
    at = aligned(start + note.n_descsz);
  }
  return {};
}

// Called for each loaded object, until it meets the one that holds this function.
int digest_own_object(dl_phdr_info* object, std::size_t /*size*/, void* digest) {
  const std::span segments(object->dlpi_phdr, object->dlpi_phnum);
  const auto here = reinterpret_cast<ElfW(Addr)>(&digest_own_object) - object->dlpi_addr;
  bool own = false;
  std::string_view id;
  for (const auto& segment : segments) {
    own |= segment.p_type == PT_LOAD && here - segment.p_vaddr < segment.p_memsz;
    if (segment.p_type != PT_NOTE || !id.empty()) continue;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as integers
    const auto* notes = reinterpret_cast<const char*>(object->dlpi_addr + segment.p_vaddr);
    id = find_build_id({notes, segment.p_memsz}, segment.p_align == 8 ? 8 : 4);
  }
  if (!own) return 0;
  const char* file = *object->dlpi_name != '\0' ? object->dlpi_name : "/proc/self/exe";
  *static_cast<Digest*>(digest) = id.empty() ? digest_file(file) : digest_of(id);
  return 1;
}

}  // namespace

std::string_view bytes_of(std::span<const Digest> digests) {
  return {reinterpret_cast<const char*>(digests.data()), digests.size_bytes()};
}

std::vector<Digest> digests_in(std::string_view bytes) {
  std::vector<Digest> digests(bytes.size() / sizeof(Digest));
  bytes.copy(reinterpret_cast<char*>(digests.data()), digests.size() * sizeof(Digest));
  return digests;
}

Digest digest_of(std::string_view bytes) { return from(XXH3_128bits(bytes.data(), bytes.size())); }

Digest combine(std::initializer_list<Digest> parts) { return digest_of(bytes_of(parts)); }

Digest digest_file(const std::string& path) {
  std::error_code unreadable;
  std::ifstream file;
  // A pipe cannot be read a second time.
  if (std::filesystem::is_regular_file(path, unreadable)) file.open(path, std::ios::binary);
  if (!file.is_open()) throw InputError(path, "expected an ordinary file that can be read");
  Digest digest;
  std::array<char, 1 << 16> block;
  while (file.read(block.data(), block.size()).gcount() > 0) {
    digest = combine({digest, digest_of({block.data(), static_cast<std::size_t>(file.gcount())})});
  }
  return digest;
}

Digest build_digest() {
  Digest digest;
  dl_iterate_phdr(digest_own_object, &digest);
  return digest;
}

}  // namespace consensim
