// Shrinks the page's data without loss. page/data/unpack.js restores it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include <consensim/core/settings/value.hpp>

namespace consensim::report {

// Each object becomes {N: [its values]}, where N numbers its list of keys. A long list of
// thousandths, such as a curve, becomes {"d": [the steps between them, in thousandths]}. A long
// text that has come before becomes {"t": how many texts were written out before it}.
class Packer {
 public:
  Value pack(const Value& value);
  const Value::List& shapes() const { return shapes_; }  // the lists of keys

 private:
  std::map<std::vector<std::string>, std::size_t> numbers_;
  Value::List shapes_;
  std::map<std::string, std::size_t> texts_;
  std::size_t written_ = 0;
};

// Gives {shapes, packed}.
Value pack(const Value& data);

}  // namespace consensim::report
