// The values that a sweep gives to one key.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/core/settings/value.hpp>

namespace consensim {

struct SweepValue {
  Value value;
  Value label;  // text or a number, as results show it

  std::string text() const;
};

// The values of a list or a range. A range may have millions, so its values are not kept.
class SweepValues {
 public:
  SweepValues() = default;
  // For a key of this `type`, which is null when unknown.
  SweepValues(const Value& written, const Type* type, std::string place);

  std::int64_t size() const { return size_; }
  SweepValue operator[](std::int64_t index) const;
  Value label(std::int64_t index) const;
  // Whether the value stands in the scenario, as all of a list's do and the ends of a range.
  bool is_written(std::int64_t index) const;

  // Refuses a range whose steps are so fine that a value comes twice. This visits them all.
  void check_steps() const;

 private:
  std::string place_;
  std::int64_t size_ = 0;
  std::vector<SweepValue> listed_;
  std::function<Value(std::int64_t)> range_;  // empty for a list
};

struct Axis {
  std::string path;
  SweepValues values;
  std::int64_t stride = 1;  // points from one value to the next; the last axis changes fastest

  bool sets_type() const;
  std::int64_t index_at(std::int64_t point) const { return point / stride % values.size(); }
  SweepValue at(std::int64_t point) const { return values[index_at(point)]; }
};

// {"from", "to", "count", "scale"}
Type range_type();
// Gives the value of a range that has an index.
std::function<Value(std::int64_t)> read_sweep_range(const Settings& range, const Type* type);

std::vector<SweepValue> read_sweep_list(const Value::List& items, const std::string& place);

// How many values a list or a range has. Refuses anything else.
std::int64_t count_values(const Value& written, const std::string& place);

// The item of a list that reads as `value`.
Value as_item(const SweepValue& value);

}  // namespace consensim
