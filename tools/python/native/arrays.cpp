#include "arrays.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

#include <fmt/format.h>

namespace consensim::python {
namespace {

nb::object from_numpy(const char* name) { return nb::module_::import_("numpy").attr(name); }

}  // namespace

NewArray::NewArray(nb::handle shape, std::size_t width) : width_(width) {
  static nb::handle empty;  // Python's lock guards it; a guard of its own could deadlock with that
  if (!empty.is_valid()) empty = from_numpy("empty").release();
  array_ = empty(shape);
  Py_buffer view;
  if (PyObject_GetBuffer(array_.ptr(), &view, PyBUF_WRITABLE) != 0) throw nb::python_error();
  data_ = static_cast<double*>(view.buf);
  PyBuffer_Release(&view);
}

NewArray NewArray::zeros(std::size_t rows, std::size_t width) {
  NewArray array(rows, width);
  std::fill(array.row(0), array.row(rows), 0);
  return array;
}

GivenArray::GivenArray(nb::handle given, std::size_t rows, std::size_t width, bool loose,
                       const char* what)
    : width_(width) {
  if (given.is_none()) throw nb::value_error(fmt::format("{} is None", what).c_str());
  if (!open(given) && !open(from_numpy("asarray")(given, "float64"))) {
    throw nb::value_error(fmt::format("{} must be an array of numbers", what).c_str());
  }
  const int axes = view_.ndim;
  const auto has = [&](int axis, std::size_t size) {
    return std::cmp_equal(view_.shape[axis], size);
  };
  const bool fits = axes == 2 ? has(0, rows) && has(1, width)
                              : loose && (axes == 0 || (axes == 1 && has(0, rows)));
  if (!fits) {
    PyBuffer_Release(&view_);
    const std::string wanted = loose ? fmt::format("be one number, or {} of them", rows)
                                     : fmt::format("have the shape ({}, {})", rows, width);
    throw nb::value_error(fmt::format("{} must {}, but has the shape {}", what, wanted,
                                      text_of(from_numpy("shape")(given)))
                              .c_str());
  }
  if (axes > 0) row_step_ = view_.strides[0];
  if (axes > 1) step_ = view_.strides[1];
}

// Succeeds only for doubles.
bool GivenArray::open(nb::handle given) {
  if (PyObject_CheckBuffer(given.ptr()) == 0) return false;
  if (PyObject_GetBuffer(given.ptr(), &view_, PyBUF_RECORDS_RO) != 0) {
    PyErr_Clear();
    return false;
  }
  const std::string_view format = view_.format;
  if (format == "d" || format == "=d") return true;
  PyBuffer_Release(&view_);
  return false;
}

void GivenArray::copy_row(std::size_t row, double* to) const {
  if (step_ == sizeof(double)) {
    std::memcpy(to, start_of(row), width_ * sizeof(double));
    return;
  }
  for (std::size_t j = 0; j < width_; ++j) to[j] = (*this)(row, j);
}

}  // namespace consensim::python
