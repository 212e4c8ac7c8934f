// NumPy's savez, and SciPy's save_npz, which keeps the parts of one sparse matrix as arrays.
#include <cmath>
#include <memory>

#include <fmt/format.h>

#include <consensim/core/data/formats/number_array.hpp>
#include <consensim/core/data/packed/unpack.hpp>
#include <consensim/core/data/variables/variables.hpp>
#include <consensim/core/error.hpp>

namespace consensim {
namespace {

using NpzArrays = std::map<std::string, std::string>;

class ScipyMatrix {
 public:
  ScipyMatrix(const NpzArrays& arrays, const std::string& source)
      : arrays_(&arrays), source_(&source), data_(part("data")) {
    const NumberArray shape = part("shape");
    if (shape.rows() != 2) refuse("it does not have two axes");
    rows_ = index(shape, 0, UINT32_MAX);
    columns_ = index(shape, 1, UINT32_MAX);
    require_room_for_entries(static_cast<double>(data_.rows() * data_.columns()), source);
  }

  std::string text() && {
    // The name of the format ends its array, as bytes or, from old versions, as wide letters.
    std::string format = arrays_->at("format");
    std::erase(format, '\0');
    if (format.ends_with("csr") || format.ends_with("csc")) {
      read_compressed(format.ends_with("csr"));
    } else if (format.ends_with("coo")) {
      read_coordinates();
    } else if (format.ends_with("dia")) {
      read_diagonals();
    } else {
      refuse("only CSR, CSC, COO and DIA are known; save it after tocsr()");
    }
    return as_matrix_market(rows_, columns_, std::move(entries_));
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(*source_, "this sparse matrix of SciPy cannot be read: " + cause);
  }

  NumberArray part(const std::string& name) const {
    if (!arrays_->contains(name)) refuse(fmt::format("it lacks \"{}\"", name));
    return {arrays_->at(name), *source_};
  }

  std::uint64_t index(const NumberArray& array, std::size_t at, std::uint64_t end) const {
    const double number = at < array.rows() ? array(at, 0) : -1;
    if (number >= 0 && number < static_cast<double>(end) && number == std::trunc(number)) {
      return static_cast<std::uint64_t>(number);
    }
    refuse("its indexes do not fit its shape and its values");
  }

  void read_compressed(bool by_row) {
    const NumberArray starts = part("indptr");
    const NumberArray others = part("indices");
    std::uint64_t k = index(starts, 0, 1);
    for (std::uint64_t line = 0; line < (by_row ? rows_ : columns_); ++line) {
      const std::uint64_t end = index(starts, line + 1, data_.rows() + 1);
      if (end < k) refuse("its \"indptr\" falls");
      for (; k < end; ++k) {
        const std::uint64_t other = index(others, k, by_row ? columns_ : rows_);
        entries_.push_back({by_row ? std::pair(line, other) : std::pair(other, line), data_(k, 0)});
      }
    }
  }

  void read_coordinates() {
    const NumberArray rows = part("row");
    const NumberArray columns = part("col");
    for (std::size_t k = 0; k < data_.rows(); ++k) {
      entries_.push_back({{index(rows, k, rows_), index(columns, k, columns_)}, data_(k, 0)});
    }
  }

  void read_diagonals() {
    const NumberArray offsets = part("offsets");
    if (offsets.rows() != data_.rows()) refuse("its offsets do not fit its values");
    for (std::size_t k = 0; k < data_.rows(); ++k) {
      for (std::uint64_t j = 0; j < std::min<std::uint64_t>(data_.columns(), columns_); ++j) {
        const double row = static_cast<double>(j) - offsets(k, 0);
        if (row >= 0 && row < static_cast<double>(rows_)) {
          entries_.push_back({{static_cast<std::uint64_t>(row), j}, data_(k, j)});
        }
      }
    }
  }

  const NpzArrays* arrays_;
  const std::string* source_;
  NumberArray data_;
  std::uint64_t rows_ = 0;
  std::uint64_t columns_ = 0;
  std::vector<SparseEntry> entries_;
};

std::string shape_if_numbers(std::string_view bytes, const std::string& source) try {
  return NumberArray(bytes, source).shape();
} catch (const InputError&) {
  return "";
}

}  // namespace

Variables variables_of_npz(std::string_view bytes, const std::string& source) {
  const auto arrays = std::make_shared<NpzArrays>(unpack_npz(bytes, source));
  if (arrays->contains("format") && arrays->contains("shape") && arrays->contains("data")) {
    return {{{"data", "sparse"}}, [arrays, &source](const std::string& /*name*/) {
              return ScipyMatrix(*arrays, source).text();
            }};
  }
  Variables variables{
      .read = [arrays](const std::string& name) { return std::move(arrays->at(name)); }};
  for (const auto& [name, array] : *arrays) {
    if (std::string_view(array).substr(0, 128).find("'shape': ()") != std::string::npos) continue;
    variables.listed.push_back({name, shape_if_numbers(array, source)});
  }
  return variables;
}

}  // namespace consensim
