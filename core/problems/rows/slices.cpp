#include <algorithm>
#include <array>

#include <consensim/core/problems/rows/slices.hpp>

namespace consensim::problems {
namespace {

constexpr int slice_lanes = 8;
constexpr int longest_piece = 128;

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
  std::visit([&](auto& indexes) { cut(lines, indexes); }, indexes_);
}

// A slice is as long as the shortest of its pieces, and what is left of the others waits its turn.
template <class Index>
void Slices::cut(const SparseRows& lines, std::vector<Index>& indexes) {
  const bool valued = !lines.all_ones();
  if (valued) values_.reserve(lines.non_zeros());
  PieceQueue queue(lines);
  indexes.reserve(lines.non_zeros() + queue.size() + std::size_t{slice_lanes} * longest_piece);
  while (queue.size() >= slice_lanes) {
    std::array<LinePiece, slice_lanes> pieces;
    for (LinePiece& piece : pieces) piece = queue.pop();
    const int length = pieces.back().length;
    for (int k = 0; k < length; ++k) {
      for (const LinePiece& piece : pieces) {
        indexes.push_back(static_cast<Index>(lines[piece.line].columns[piece.start + k]));
        if (valued) values_.push_back(lines[piece.line].values[piece.start + k]);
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

template <bool Valued, class Index>
void Slices::add_slices(const Index* index, const double* x, double* out) const {
  const double* value = values_.data();
  for (const auto [length, slices] : runs_) {
    for (std::size_t slice = 0; slice < slices; ++slice, index += slice_lanes) {
      std::array<double, slice_lanes> sums{};
      for (int k = 0; k < length; ++k, index += slice_lanes) {
#pragma GCC unroll 8
        for (int lane = 0; lane < slice_lanes; ++lane) {
          sums[lane] += Valued ? x[index[lane]] * *value++ : x[index[lane]];
        }
      }
#pragma GCC unroll 8
      for (int lane = 0; lane < slice_lanes; ++lane) out[index[lane]] += sums[lane];
    }
  }
}

void Slices::add_product(const double* x, double* out) const {
  std::visit(
      [&](const auto& indexes) {
        values_.empty() ? add_slices<false>(indexes.data(), x, out)
                        : add_slices<true>(indexes.data(), x, out);
      },
      indexes_);
  for (const Entry& entry : rest_) out[entry.line] += x[entry.column] * entry.value;
}

}  // namespace consensim::problems
