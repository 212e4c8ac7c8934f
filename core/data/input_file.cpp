#include <filesystem>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/file_bytes.hpp>
#include <consensim/core/data/formats/number_array.hpp>
#include <consensim/core/data/input_file.hpp>
#include <consensim/core/data/packed/unpack.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/data/variables/variables.hpp>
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
  if (is_mat(contents_) || is_npz(contents_, path())) {
    take_variable();
  } else if (keys.has("variable")) {
    keys["variable"].refuse(path() + " is neither a .mat nor a .npz file");
  }
  is_array_ = is_number_array(contents_);
  is_text_ = !is_array_;
  if (keys.has("encoding")) {
    if (is_array_) keys["encoding"].refuse(path() + " is an array of numbers, not text");
    contents_ = decode_text_from(std::move(contents_), keys["encoding"], path());
  } else if (is_text_) {
    bool guessed = false;
    contents_ = decode_text(std::move(contents_), path(), &guessed);
    if (guessed) origin_.emplace_back(R"(taken as Windows-1252, unless "encoding" names another)");
  }
}

void InputFile::take_variable() {
  const Variables variables =
      is_mat(contents_) ? variables_of_mat(contents_, path()) : variables_of_npz(contents_, path());
  const std::string name = choose_variable(variables.listed, keys_);
  if (is_mat(contents_)) maker_ = "a MATLAB";
  contents_ = variables.read(name);
  is_sparse_ = !is_number_array(contents_);
  for (const Variable& variable : variables.listed) {
    if (variable.name != name) other_variables_.push_back(variable.name);
  }
  origin_.insert(origin_.begin(), "variable " + in_quotes(name));
}

std::string InputFile::describe(const NumberArray& array) const {
  return maker_.empty() ? array.describe() : maker_ + " array of " + array.shape();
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
    origin_.insert(origin_.begin(), "from " + describe(array));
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
