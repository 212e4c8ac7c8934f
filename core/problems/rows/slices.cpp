#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>

#include <consensim/core/problems/rows/slices.hpp>

namespace consensim::problems {
namespace {

constexpr int slice_lanes = 8;
constexpr int longest_piece = 128;
constexpr int fetched_ahead = 512;  // entries

bool is_float(double value) {
  return std::abs(value) > 1e-30 && std::abs(value) < 1e30 && static_cast<float>(value) == value;
}

struct LinePiece {
  std::uint32_t line;
  int start;
  int length;
};

// Hands out the longest piece first.
class PieceQueue {
 public:
  explicit PieceQueue(const SparseRows& lines) {
    for (std::size_t line = lines.count(); line-- > 0;) {
      for (int start = 0; start < lines[line].size; start += longest_piece) {
        push({static_cast<std::uint32_t>(line), start,
              std::min(longest_piece, lines[line].size - start)});
      }
    }
  }

  std::size_t size() const { return size_; }

  void push(LinePiece piece) {
    if (piece.length == 0) return;
    by_length_[piece.length].push_back(piece);
    longest_ = std::max(longest_, piece.length);
    ++size_;
  }
  LinePiece pop() {
    while (by_length_[longest_].empty()) --longest_;
    const LinePiece piece = by_length_[longest_].back();
    by_length_[longest_].pop_back();
    --size_;
    return piece;
  }

 private:
  std::array<std::vector<LinePiece>, longest_piece + 1> by_length_;
  int longest_ = 0;
  std::size_t size_ = 0;
};

}  // namespace

Slices::Slices(const SparseRows& lines) {
  if (std::max<std::size_t>(lines.count(), lines.dimension()) > 1 << 16) indexes_.emplace<1>();
  if (!std::ranges::all_of(lines.values(), is_float)) {
    values_.emplace<2>();
  } else if (!lines.all_ones()) {
    values_.emplace<1>();
  }
  std::visit([&](auto& indexes, auto& values) { cut(lines, indexes, values); }, indexes_, values_);
}

// A slice is as long as the shortest of its pieces, and what is left of the others waits its turn.
template <class Index, class Number>
void Slices::cut(const SparseRows& lines, std::vector<Index>& indexes,
                 std::vector<Number>& values) {
  constexpr bool valued = !std::is_same_v<Number, One>;
  if constexpr (valued) values.reserve(lines.non_zeros());
  PieceQueue queue(lines);
  indexes.reserve(lines.non_zeros() + queue.size() + std::size_t{slice_lanes} * longest_piece);
  while (queue.size() >= slice_lanes) {
    std::array<LinePiece, slice_lanes> pieces;
    for (LinePiece& piece : pieces) piece = queue.pop();
    const int length = pieces.back().length;
    for (int k = 0; k < length; ++k) {
      for (const LinePiece& piece : pieces) {
        indexes.push_back(static_cast<Index>(lines[piece.line].columns[piece.start + k]));
        if constexpr (valued)
          values.push_back(static_cast<Number>(lines[piece.line].values[piece.start + k]));
      }
    }
    for (const LinePiece& piece : pieces) {
      indexes.push_back(static_cast<Index>(piece.line));
      queue.push({piece.line, piece.start + length, piece.length - length});
    }
    if (runs_.empty() || runs_.back().length != length) runs_.push_back({length, 0});
    ++runs_.back().slices;
  }
  while (queue.size() > 0) {
    const auto [line, start, length] = queue.pop();
    for (int k = start; k < start + length; ++k) {
      rest_.push_back({line, lines[line].columns[k], lines[line].values[k]});
    }
  }
}

template <class Index, class Number>
void Slices::add_slices(const Index* index, const Number* value, const double* x,
                        double* out) const {
  constexpr bool valued = !std::is_same_v<Number, One>;
  for (const auto [length, slices] : runs_) {
    for (std::size_t slice = 0; slice < slices; ++slice, index += slice_lanes) {
      std::array<double, slice_lanes> sums{};
      for (int k = 0; k < length; ++k, index += slice_lanes) {
        if constexpr (valued) __builtin_prefetch(value + fetched_ahead);
        __builtin_prefetch(index + fetched_ahead);
#pragma GCC unroll 8
        for (int lane = 0; lane < slice_lanes; ++lane) {
          double term = x[index[lane]];
          if constexpr (valued) term *= *value++;
          sums[lane] += term;
        }
      }
#pragma GCC unroll 8
      for (int lane = 0; lane < slice_lanes; ++lane) out[index[lane]] += sums[lane];
    }
  }
}

void Slices::add_product(const double* x, double* out) const {
  std::visit([&](const auto& indexes,
                 const auto& values) { add_slices(indexes.data(), values.data(), x, out); },
             indexes_, values_);
  for (const Entry& entry : rest_) out[entry.line] += x[entry.column] * entry.value;
}

}  // namespace consensim::problems
