// Random laws for delays, link properties and synthetic data.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include <consensim/core/error.hpp>
#include <consensim/core/numbers/law.hpp>
#include <consensim/core/numbers/random.hpp>

namespace consensim {

// What a distribution's values are: plain numbers, nanoseconds, bits a second, or flops a second.
enum class Quantity { number, duration, rate, speed };

// Turns 64 random bits into a value. Cheap to copy, and safe to share between threads.
class Distribution {
 public:
  class Sampler;

  explicit Distribution(double constant = 0) : constant_(constant) {}
  explicit Distribution(std::shared_ptr<const Sampler> sampler) : sampler_(std::move(sampler)) {}

  static Distribution standard_normal();
  static Distribution exponential(double mean);

  // The value, when it is always the same.
  std::optional<double> constant() const;
  // Whether larger bits never give a smaller value, so that the largest of many draws is the value
  // of the largest bits.
  bool monotone() const;

  // Exact for a monotone law, and from a fixed sample otherwise.
  double median() const;

  double sample(std::uint64_t bits) const;
  // out[i] = sample(stream.bits(i)), vectorised.
  void sample(Stream stream, std::span<double> out) const;
  // out[i] = sample(bits[i]), likewise.
  void sample(std::span<const std::uint64_t> bits, std::span<double> out) const;

 private:
  double constant_ = 0;
  std::shared_ptr<const Sampler> sampler_;
};

class Distribution::Sampler {
 public:
  virtual ~Sampler() = default;
  virtual bool monotone() const { return true; }
  virtual double sample(std::uint64_t bits) const = 0;
  virtual void fill(Stream stream, std::span<double> out) const = 0;
  virtual void convert(std::span<const std::uint64_t> bits, double* out) const = 0;
};

// A plain value or {"type": ...}. `custom` laws give durations, and each replaces any law of its
// name.
Type distribution_type(Quantity quantity, std::span<const DelayLaw> custom = {});

// Reads settings resolved against distribution_type, and any file that they name.
Distribution read_distribution(const Settings& settings, Quantity quantity, Notes& notes,
                               std::span<const DelayLaw> custom = {});

}  // namespace consensim
