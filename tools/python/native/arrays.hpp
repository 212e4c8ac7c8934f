// NumPy arrays to and from the engine's rows. Numbers are always copied, so a method may keep or
// change whatever it is given. This goes through Python's buffers, which take a fraction of the
// time that nanobind's arrays do.
#pragma once

#include <cstddef>
#include <cstring>

#include "interpreter.hpp"

namespace consensim::python {

// A new array of doubles, which holds leftovers until it is filled.
class NewArray {
 public:
  explicit NewArray(std::size_t count) : NewArray(nb::int_(count), 1) {}
  NewArray(std::size_t rows, std::size_t width) : NewArray(nb::make_tuple(rows, width), width) {}
  static NewArray zeros(std::size_t rows, std::size_t width);

  double* row(std::size_t index = 0) const { return data_ + index * width_; }
  const nb::object& object() const { return array_; }

 private:
  NewArray(nb::handle shape, std::size_t width);

  nb::object array_;
  std::size_t width_;
  double* data_ = nullptr;
};

// Reads anything that NumPy takes for an array of numbers. `what` names it in a ValueError.
class GivenArray {
 public:
  // Of exactly this shape.
  static GivenArray matrix(nb::handle given, std::size_t rows, std::size_t width,
                           const char* what) {
    return {given, rows, width, false, what};
  }
  // One number for all rows, or one for each, as a column or flat.
  static GivenArray column(nb::handle given, std::size_t rows, const char* what) {
    return {given, rows, 1, true, what};
  }
  ~GivenArray() { PyBuffer_Release(&view_); }
  GivenArray(const GivenArray&) = delete;
  GivenArray& operator=(const GivenArray&) = delete;

  double operator()(std::size_t row, std::size_t column = 0) const {
    double number = 0;
    std::memcpy(&number, start_of(row) + static_cast<Py_ssize_t>(column) * step_, sizeof number);
    return number;
  }
  void copy_row(std::size_t row, double* to) const;

 private:
  GivenArray(nb::handle given, std::size_t rows, std::size_t width, bool loose, const char* what);
  bool open(nb::handle given);
  const char* start_of(std::size_t row) const {
    return static_cast<const char*>(view_.buf) + static_cast<Py_ssize_t>(row) * row_step_;
  }

  Py_buffer view_{};
  std::size_t width_;
  Py_ssize_t row_step_ = 0;  // in bytes
  Py_ssize_t step_ = 0;
};

}  // namespace consensim::python
