// A file that a scenario names, and the line that tells the user how it was understood.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

// What a reader made of a file, in a few words each: "edge list", "no header".
using Phrases = std::vector<std::string>;

Phrases operator+(Phrases first, const Phrases& second);

class NumberArray;

class InputFile {
 public:
  // Reads and unpacks keys["path"], and decodes text by keys["encoding"] if that is there.
  // Of a .mat or .npz file it keeps the array under keys["variable"].
  explicit InputFile(const Settings& keys);

  const Settings& keys() const { return keys_; }
  const std::string& path() const { return keys_["path"].text(); }
  // In lower case, with its dot, and from before any ".gz".
  std::string extension() const;

  // Whether it is a dense array, which has `bytes`.
  bool is_array() const { return is_array_; }
  std::string_view bytes() const { return contents_; }
  // "a NumPy array of 3 by 4", for the array in those bytes.
  std::string describe(const NumberArray& array) const;
  // Whether it is a sparse variable, whose text is then in the Matrix Market format.
  bool is_sparse() const { return is_sparse_; }
  const std::vector<std::string>& other_variables() const { return other_variables_; }
  // An array becomes rows of numbers between tabs, and no longer has its bytes.
  std::string_view text();

  // For a reader that is done with them, and needs the memory.
  void free_contents() { std::string().swap(contents_); }

  // Adds the reading: `understood`, and then the packing and a guessed encoding.
  void note_reading(const Phrases& understood, Notes& notes) const;

 private:
  void take_variable();

  Settings keys_;
  std::string contents_;
  bool is_array_ = false;
  bool is_text_ = false;
  bool is_sparse_ = false;
  std::string maker_;
  std::vector<std::string> other_variables_;
  Phrases origin_;
};

// A reading travels among the notes, but is no warning. Removes them, and returns them as
// "name: what was understood".
Notes take_readings(Notes& notes);

}  // namespace consensim
