// A map x -> offset + M x for each node, one after another in memory. M is square or a root, as a
// Hessian is.
//
// In few dimensions padding and symmetry would take half of that memory, and such problems are the
// ones that are run on millions of nodes. So there a symmetric M is packed into a triangle. Its
// products have the same bits either way.
#pragma once

#include <array>

#include <consensim/core/problems/rows/node_rows.hpp>

namespace consensim::problems {

struct AffineMap {
  const double* offset = nullptr;
  Matrix matrix;
};

class AffineMaps {
 public:
  // For a map that has to be unpacked.
  using Room = std::array<double, (1 + block_size) * block_size>;

  AffineMaps() = default;
  // `rows` are those of each M. It is `symmetric` only if it is so to the last bit.
  AffineMaps(Groups rows, int dimension, bool symmetric);

  // What one map takes.
  static double bytes(int rows, int dimension, bool symmetric);

  int rows(std::size_t node) const { return rows_.size(node); }
  bool all_square() const { return rows_.even() && rows(0) == dimension_; }

  // Calls fill(offset, matrix) on padded rows of zeros.
  template <class Fill>
  void set(std::size_t node, Fill fill) {
    Room room{};
    double* offset = packed_ ? room.data() : &values_[start(node)];
    if (!packed_) std::fill_n(offset, start(node + 1) - start(node), 0.0);
    fill(offset, offset + stride_);
    if (packed_) pack(room, node);
  }
  // The result may lie in `room`.
  AffineMap get(std::size_t node, Room& room) const {
    return packed_ ? unpack(node, room) : view(&values_[start(node)], rows(node));
  }

  [[gnu::always_inline]] void apply(std::size_t node, const double* x, double* out) const {
    if (product_ == nullptr) return apply_any(node, x, out);
    const auto [offset, matrix] = view(&values_[node * size_], dimension_);
    product_(matrix, x, offset, out);
  }
  [[gnu::always_inline]] void prefetch(std::size_t node) const {
    prefetch_numbers(&values_[start(node)], start(node + 1) - start(node));
  }

 private:
  std::size_t start(std::size_t node) const {
    return size_ != 0 ? node * size_ : (rows_.first(node) + node) * stride_;
  }
  AffineMap view(const double* offset, int rows) const {
    return {offset, {offset + stride_, rows, dimension_}};
  }
  void pack(const Room& room, std::size_t node);
  AffineMap unpack(std::size_t node, Room& room) const;
  void apply_any(std::size_t node, const double* x, double* out) const;

  Groups rows_;
  int dimension_ = 1;
  std::size_t stride_ = padded(dimension_);
  bool packed_ = false;
  std::size_t size_ = 0;           // of every map, in numbers; 0 if they differ
  Combination product_ = nullptr;  // the shortest way, where all are square
  Kernels kernels_{dimension_};
  AlignedVector<double> values_;
};

}  // namespace consensim::problems
