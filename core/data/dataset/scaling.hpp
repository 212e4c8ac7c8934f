// What is done to the features of a data set: `scale`, `standardize` and `intercept`.
#pragma once

#include <consensim/core/data/dataset/dataset.hpp>

namespace consensim {

// Test rows get the very changes that the training rows call for.
void scale_features(PreparedData& rows, const Settings& data, Notes& notes);

}  // namespace consensim
