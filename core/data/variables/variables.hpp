// Files that hold arrays by name: MATLAB's .mat and NumPy's .npz. The chosen array becomes a .npy
// file, or if it is sparse a Matrix Market file, so that every reader of those can take it.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

struct Variable {
  std::string name;
  std::string shape;  // "3 by 4"; empty for what is no array of real numbers
};

// Single numbers and strings, which are often saved beside the arrays, are not listed.
struct Variables {
  std::vector<Variable> listed;
  std::function<std::string(const std::string& name)> read;
};

bool is_mat(std::string_view bytes);
// `source` must outlive the result.
Variables variables_of_mat(std::string_view bytes, const std::string& source);
Variables variables_of_npz(std::string_view bytes, const std::string& source);

Parameter variable_parameter();
// The name under keys["variable"], or else that of the only array of numbers.
std::string choose_variable(const std::vector<Variable>& listed, const Settings& keys);

struct SparseEntry {
  std::pair<std::uint64_t, std::uint64_t> place;  // row and column, from 0
  double value;
};

// Refuses a number of entries that would not fit in memory once they are text.
void require_room_for_entries(double count, const std::string& source);
// Entries at one place add up, as in SciPy.
std::string as_matrix_market(std::uint64_t rows, std::uint64_t columns,
                             std::vector<SparseEntry> entries);

}  // namespace consensim
