// The messages that exist in a run. A broadcast is stored once, never changes, and is reused when
// the last link or inbox lets go of it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <consensim/core/numbers/rows.hpp>
#include <consensim/sim/model/setup.hpp>

namespace consensim {

using ParcelId = std::uint32_t;

struct ParcelLabel {
  std::int64_t iteration = -1;
  std::int64_t serial = -1;  // of its exchange, which tells the newer of two messages
  std::uint64_t draw = 0;    // names the random draws of its trips
  std::int64_t payload = 0;  // bits; negative for a beacon

  bool beacon() const { return payload < 0; }
};

class Parcels {
 public:
  // Parcel 0 holds zeros, and starts with `holders` holders. Room for the `expected` number is made
  // at once, since growing holds the old values beside the new for a moment.
  Parcels(int size, std::uint32_t holders, std::size_t expected)
      : values_(1 + expected, size), labels_(1), holders_(1, holders + 1) {
    free_.reserve(1 + expected);
    labels_.reserve(1 + expected);
    holders_.reserve(1 + expected);
  }

  // A parcel with the caller as its one holder. Moves the values of all parcels.
  ParcelId make(const ParcelLabel& label) {
    if (free_count_ == 0) grow();
    const ParcelId parcel = free_[--free_count_];
    labels_[parcel] = label;
    holders_[parcel] = 1;
    return parcel;
  }
  ParcelId make(const ParcelLabel& label, const double* values) {
    const ParcelId parcel = make(label);
    std::copy_n(values, values_.stride(), values_.data(parcel));
    return parcel;
  }

  void hold(ParcelId parcel, std::uint32_t more) { holders_[parcel] += more; }
  void release(ParcelId parcel) {
    // No branch, since which holder is the last cannot be predicted.
    free_[free_count_] = parcel;
    free_count_ += --holders_[parcel] == 0 ? 1 : 0;
  }

  const ParcelLabel& label(ParcelId parcel) const { return labels_[parcel]; }
  Rows& values() { return values_; }

 private:
  void grow() {
    free_.emplace_back();
    free_[free_count_++] = static_cast<ParcelId>(labels_.size());
    labels_.emplace_back();
    holders_.emplace_back();
    if (labels_.size() > values_.count()) values_.resize(labels_.size());
  }

  Rows values_;
  std::vector<ParcelLabel> labels_;
  std::vector<std::uint32_t> holders_;
  std::vector<ParcelId> free_ = {0};  // a stack, with room for every parcel
  std::size_t free_count_ = 0;
};

// How many messages exist at once, counting a broadcast as one.
double usual_parcels(const Method& method, const Network& network, double nodes, double edges);
// With room for that many.
Parcels make_parcels(const Setup& setup, const Network& network);

}  // namespace consensim
