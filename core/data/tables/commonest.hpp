// The majority among a table's first rows.
#pragma once

#include <map>
#include <vector>

namespace consensim {

// Of equally common values the last, since titles come first. There must be one.
template <class T>
T commonest(const std::vector<T>& values) {
  std::map<T, int> counts;
  T best = values.front();
  for (const T& value : values) {
    const int count = ++counts[value];
    if (count >= counts[best]) best = value;
  }
  return best;
}

}  // namespace consensim
