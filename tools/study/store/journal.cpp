#include <cstring>

#include <consensim/study/store/journal.hpp>

namespace consensim {
namespace {

struct Header {
  std::uint64_t checksum;  // of all that follows it in the entry
  std::uint64_t size;      // of the whole entry
  std::uint64_t kept;
  Digest key;
};

Header header_of(std::string_view entry) {
  Header header{};
  std::memcpy(&header, entry.data(), sizeof header);
  return header;
}

std::uint64_t checksum_of(std::string_view entry) {
  return digest_of(entry.substr(sizeof(Header::checksum))).low;
}

std::string signature() { return "consensim journal\n" + bytes_of(build_digest()); }

}  // namespace

std::string make_entry(Digest key, const RunRecord& record, bool showcase) {
  std::string entry = encode(record).insert(0, sizeof(Header), '\0');
  const Kept success = showcase ? Kept::showcase : Kept::plain;
  Header header{0, entry.size(),
                static_cast<std::uint64_t>(record.failed() ? Kept::failed : success), key};
  std::memcpy(entry.data(), &header, sizeof header);
  header.checksum = checksum_of(entry);
  std::memcpy(entry.data(), &header, sizeof header);
  return entry;
}

Journal::Journal(const std::filesystem::path& path, File::Access access) : file_(path, access) {
  const std::string own = signature();
  const std::string found = file_.read(0, own.size());
  was_foreign_ = !own.starts_with(found);
  end_ = own.size();
  if (found == own) index_sound_entries();
  if (access == File::Access::read) return;
  // Another build's entries go before this build's signature could vouch for them.
  if (file_.size() > end_) file_.truncate(end_);
  if (found != own) file_.write(0, own);
}

void Journal::index_sound_entries() {
  const std::uint64_t size = file_.size();
  while (size - end_ >= sizeof(Header)) {
    const std::string start = file_.read(end_, sizeof(Header));
    if (start.size() < sizeof(Header)) return;
    const Header header = header_of(start);
    if (header.size < sizeof(Header) || header.size > size - end_) return;
    const std::string entry = file_.read(end_, header.size);
    if (entry.size() < header.size || checksum_of(entry) != header.checksum) return;
    index(entry);
  }
}

std::uint64_t Journal::index(std::string_view bytes) {
  const Header header = header_of(bytes);
  index_[header.key] = {end_, header.size, static_cast<Kept>(header.kept)};
  end_ += header.size;
  return header.size;
}

Kept Journal::kept(Digest key) const {
  const auto found = index_.find(key);
  return found == index_.end() ? Kept::absent : found->second.kept;
}

std::string Journal::entry(Digest key) const {
  const Location& location = index_.at(key);
  return file_.read(location.offset, location.size);
}

RunRecord Journal::record(Digest key) const {
  return decode(std::string_view(entry(key)).substr(sizeof(Header)));
}

std::vector<Kept> Journal::append(std::string_view entries) {
  // No sync: a killed process loses nothing that was written, and a power cut only costs time.
  file_.write(end_, entries);
  std::vector<Kept> added;
  for (; !entries.empty(); entries.remove_prefix(index(entries))) {
    added.push_back(static_cast<Kept>(header_of(entries).kept));
  }
  return added;
}

}  // namespace consensim
