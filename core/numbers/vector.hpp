// Vectors for update rules: `x = y + step * (z - w)` is one vectorised loop with no temporary.
//
// A vector is a view of memory that the simulator owns, padded with zeros to whole blocks of four.
// Eigen is not used here because its layout depends on compiler flags, which a plug-in need not
// share with the library.
#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>

namespace consensim {

inline constexpr int block_size = 4;

constexpr int blocks_for(int dimension) { return (dimension + block_size - 1) / block_size; }
constexpr int padded(int dimension) { return blocks_for(dimension) * block_size; }

#if defined(__x86_64__)
using Lanes [[gnu::vector_size(32), gnu::aligned(8)]] = double;
#else
// Elsewhere registers hold two numbers, and GCC would pass a vector of four through memory.
struct Lanes {
  using Half [[gnu::vector_size(16), gnu::aligned(8)]] = double;
  Half low;
  Half high;

  double operator[](int i) const { return i < 2 ? low[i] : high[i - 2]; }
  Lanes operator+(const Lanes& other) const { return {low + other.low, high + other.high}; }
  Lanes operator-(const Lanes& other) const { return {low - other.low, high - other.high}; }
  Lanes operator*(const Lanes& other) const { return {low * other.low, high * other.high}; }
  Lanes operator*(double factor) const { return {low * factor, high * factor}; }
  Lanes operator/(double divisor) const { return {low / divisor, high / divisor}; }
  void operator+=(const Lanes& other) { *this = *this + other; }
};
#endif

// Four numbers that are computed on together.
struct Block {
  Lanes lanes;

#if defined(__x86_64__)
  [[gnu::always_inline]] static Block load(const double* from) {
    return {*reinterpret_cast<const Lanes*>(from)};
  }
  [[gnu::always_inline]] void store(double* to) const { *reinterpret_cast<Lanes*>(to) = lanes; }
#else
  static Block load(const double* from) {
    const auto* halves = reinterpret_cast<const Lanes::Half*>(from);
    return {{halves[0], halves[1]}};
  }
  void store(double* to) const {
    auto* halves = reinterpret_cast<Lanes::Half*>(to);
    halves[0] = lanes.low;
    halves[1] = lanes.high;
  }
#endif
  [[gnu::always_inline]] double sum() const {
    return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
  }
};

// A vector, or a formula of vectors that is worked out when it is assigned.
template <class E>
concept Expression = requires(const E& e) {
  { e.block(0) } -> std::same_as<Block>;
  { e.blocks() } -> std::same_as<int>;
};

// A vector that can be read.
class ConstVector {
 public:
  // `blocks` is passed in so that it can be a compile-time constant, which unrolls the loops.
  ConstVector(const double* data, int size, int blocks)
      : data_(data), size_(size), blocks_(blocks) {}
  ConstVector(const double* data, int size) : ConstVector(data, size, blocks_for(size)) {}

  int size() const { return size_; }
  int blocks() const { return blocks_; }
  const double* data() const { return data_; }
  double operator[](int i) const { return data_[i]; }
  [[gnu::always_inline]] Block block(int b) const {
    return Block::load(data_ + std::ptrdiff_t{b} * block_size);
  }

 private:
  const double* data_;
  int size_;
  int blocks_;
};

// A vector that can be written. As with a reference, a copy names the same numbers and assignment
// overwrites them.
class Vector : public ConstVector {
 public:
  Vector(double* data, int size, int blocks) : ConstVector(data, size, blocks) {}
  Vector(double* data, int size) : ConstVector(data, size) {}
  Vector(const Vector&) = default;

  double* data() const { return const_cast<double*>(ConstVector::data()); }
  double& operator[](int i) const { return data()[i]; }

  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it copies each number onto itself
  [[gnu::always_inline]] Vector& operator=(const Vector& other) {
    return operator= <Vector>(other);
  }
  template <Expression E>
  [[gnu::always_inline]] Vector& operator=(const E& formula) {
    const int count = blocks();
#pragma GCC unroll 4
    for (int b = 0; b < count; ++b) formula.block(b).store(data() + std::ptrdiff_t{b} * block_size);
    return *this;
  }
  [[gnu::always_inline]] Vector& operator+=(const Expression auto& other) {
    return *this = *this + other;
  }
  [[gnu::always_inline]] Vector& operator-=(const Expression auto& other) {
    return *this = *this - other;
  }

  void set_zero() const {
    for (int i = 0; i < blocks() * block_size; ++i) data()[i] = 0;
  }
};

// One number that a node keeps or a token carries. Like a Vector it is a view: a copy names the
// same number, and assignment overwrites it.
class ScalarRef {
 public:
  explicit ScalarRef(double& number) : number_(&number) {}
  ScalarRef(const ScalarRef&) = default;

  operator double() const { return *number_; }
  ScalarRef& operator=(double value) {
    *number_ = value;
    return *this;
  }
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it copies the number onto itself
  ScalarRef& operator=(const ScalarRef& other) { return *this = *other.number_; }
  ScalarRef& operator+=(double other) { return *this = *number_ + other; }
  ScalarRef& operator-=(double other) { return *this = *number_ - other; }
  ScalarRef& operator*=(double other) { return *this = *number_ * other; }
  ScalarRef& operator/=(double other) { return *this = *number_ / other; }

 private:
  double* number_;
};

namespace detail {

template <Expression A, Expression B, bool Subtract>
struct Sum {
  A a;
  B b;
  int blocks() const { return a.blocks(); }
  [[gnu::always_inline]] Block block(int i) const {
    if constexpr (Subtract) return {a.block(i).lanes - b.block(i).lanes};
    return {a.block(i).lanes + b.block(i).lanes};
  }
};

template <Expression A, bool Divide>
struct Scaled {
  A a;
  double factor;
  int blocks() const { return a.blocks(); }
  [[gnu::always_inline]] Block block(int i) const {
    if constexpr (Divide) return {a.block(i).lanes / factor};
    return {a.block(i).lanes * factor};
  }
};

}  // namespace detail

template <Expression A, Expression B>
detail::Sum<A, B, false> operator+(const A& a, const B& b) {
  return {a, b};
}

template <Expression A, Expression B>
detail::Sum<A, B, true> operator-(const A& a, const B& b) {
  return {a, b};
}

template <Expression A>
detail::Scaled<A, false> operator*(double factor, const A& a) {
  return {a, factor};
}

template <Expression A>
detail::Scaled<A, false> operator*(const A& a, double factor) {
  return {a, factor};
}

template <Expression A>
detail::Scaled<A, true> operator/(const A& a, double divisor) {
  return {a, divisor};
}

template <Expression A>
detail::Scaled<A, false> operator-(const A& a) {
  return {a, -1};
}

[[gnu::always_inline]] inline double dot(const Expression auto& a, const Expression auto& b) {
  Block total{};
  const int count = a.blocks();
#pragma GCC unroll 4
  for (int i = 0; i < count; ++i) total.lanes += a.block(i).lanes * b.block(i).lanes;
  return total.sum();
}

[[gnu::always_inline]] inline double squared_norm(const Expression auto& a) { return dot(a, a); }
[[gnu::always_inline]] inline double norm(const Expression auto& a) { return std::sqrt(dot(a, a)); }

}  // namespace consensim
