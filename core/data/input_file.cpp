#include <filesystem>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/file_bytes.hpp>
#include <consensim/core/data/formats/number_array.hpp>
#include <consensim/core/data/input_file.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

constexpr std::string_view reading_mark = "(read) ";

}  // namespace

Phrases operator+(Phrases first, const Phrases& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

InputFile::InputFile(const Settings& keys) : keys_(keys) {
  Phrases packings;
  contents_ = read_bytes(path(), limits::file_bytes, packings);
  if (!packings.empty()) origin_.push_back("unpacked from " + list_of(packings, "and"));
  is_array_ = is_number_array(contents_);
  is_text_ = !is_array_;
  if (keys.has("encoding")) {
    if (is_array_) keys["encoding"].refuse(path() + " is an array of numbers, not text");
    contents_ = decode_text_from(std::move(contents_), keys["encoding"], path());
  } else if (is_text_) {
    if (has_legacy_encoding(contents_)) {
      origin_.emplace_back(R"(taken as Windows-1252, unless "encoding" names another)");
    }
    contents_ = decode_text(std::move(contents_), path());
  }
}

std::string InputFile::extension() const {
  std::filesystem::path name = lower_case(path());
  while (name.has_extension() && is_among(name.extension().string(), ".gz .bz2 .xz .zst .zip")) {
    name.replace_extension();
  }
  return name.extension();
}

std::string_view InputFile::text() {
  if (!is_text_) {
    const NumberArray array(contents_, path());
    origin_.insert(origin_.begin(), "from " + array.describe());
    contents_ = array.as_text();
    is_text_ = true;
  }
  return contents_;
}

void InputFile::note_reading(const Phrases& understood, Notes& notes) const {
  std::string line =
      fmt::format("{}{}:", reading_mark, std::filesystem::path(path()).filename().string());
  for (const std::string& phrase : understood + origin_) line.append(" ").append(phrase) += ';';
  line.pop_back();
  notes.push_back(std::move(line));
}

Notes take_readings(Notes& notes) {
  const auto is_reading = [](const std::string& note) { return note.starts_with(reading_mark); };
  Notes readings;
  for (const std::string& note : notes) {
    if (is_reading(note)) readings.push_back(note.substr(reading_mark.size()));
  }
  std::erase_if(notes, is_reading);
  return readings;
}

}  // namespace consensim
