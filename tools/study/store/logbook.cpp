#include <consensim/study/store/logbook.hpp>

namespace consensim {

Logbook::Logbook(const std::filesystem::path& folder, File::Access access)
    : path_(folder / "logbook.bin") {
  if (std::filesystem::exists(path_)) journal_.emplace(path_, access);
}

std::optional<RunRecord> Logbook::find(Digest key) const {
  const std::scoped_lock lock(mutex_);
  if (!journal_ || journal_->kept(key) < Kept::plain) return std::nullopt;
  return journal_->record(key);
}

void Logbook::append(std::string_view entries) {
  if (entries.empty()) return;
  const std::scoped_lock lock(mutex_);
  if (!journal_) journal_.emplace(path_, File::Access::write);
  journal_->append(entries);
}

}  // namespace consensim
