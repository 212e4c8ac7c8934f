// Contiguous storage for many vectors of one size.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

#include <consensim/core/numbers/vector.hpp>

namespace consensim {

// Memory that starts on a cache line, so that no block straddles two. Large pieces ask for huge
// pages, since a big graph is read in no useful order.
void* allocate_aligned(std::size_t bytes);
void free_aligned(void* memory, std::size_t bytes);

template <class T>
struct AlignedAllocator {
  using value_type = T;

  AlignedAllocator() = default;
  template <class Other>
  explicit AlignedAllocator(const AlignedAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_aligned(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) { free_aligned(memory, count * sizeof(T)); }
  bool operator==(const AlignedAllocator&) const = default;
};

template <class T>
using AlignedVector = std::vector<T, AlignedAllocator<T>>;

// `count` vectors of zeros, each padded to whole blocks.
class Rows {
 public:
  Rows() = default;
  Rows(std::size_t count, int dimension)
      : values_(count * padded(dimension)), count_(count), dimension_(dimension) {}

  std::size_t count() const { return count_; }
  int dimension() const { return dimension_; }
  std::size_t stride() const { return padded(dimension_); }

  double* data(std::size_t row = 0) { return values_.data() + row * stride(); }
  const double* data(std::size_t row = 0) const { return values_.data() + row * stride(); }
  Vector operator[](std::size_t row) { return {data(row), dimension_}; }
  ConstVector operator[](std::size_t row) const { return {data(row), dimension_}; }

  // Keeps the rows that remain, and may move them.
  void resize(std::size_t count) {
    values_.resize(count * stride());
    count_ = count;
  }

  bool operator==(const Rows&) const = default;

 private:
  AlignedVector<double> values_;
  std::size_t count_ = 0;
  int dimension_ = 0;
};

}  // namespace consensim
