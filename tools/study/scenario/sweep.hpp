// The values that a sweep gives to one key.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/value.hpp>

namespace consensim {

struct SweepValue {
  Value value;
  Value label;  // text or a number, as results show it

  std::string text() const;
};

struct Axis {
  std::string path;
  std::vector<SweepValue> values;
  std::int64_t stride = 1;  // points from one value to the next; the last axis changes fastest

  std::int64_t index_at(std::int64_t point) const { return point / stride % std::ssize(values); }
  const SweepValue& at(std::int64_t point) const { return values[index_at(point)]; }
};

// {"from", "to", "count", "scale"}
Type range_type();

// How many values a list or a range has. Refuses anything else.
std::int64_t count_values(const Value& written, const std::string& place);

// The values of a list or a range, for a key of this `type`, which is null when unknown.
std::vector<SweepValue> read_values(const Value& written, const Type* type,
                                    const std::string& place);

// The item of a list that reads as `value`.
Value as_item(const SweepValue& value);

}  // namespace consensim
