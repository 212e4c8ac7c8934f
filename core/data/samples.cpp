#include <charconv>
#include <sstream>

#include <consensim/core/data/samples.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/units.hpp>

namespace consensim {

std::vector<double> read_samples(const Settings& law, Quantity quantity, Notes& /*notes*/) {
  const std::string& path = law["path"].text();
  std::istringstream text(read_text(path));
  double unit = 1;
  if (quantity != Quantity::number) {
    if (!law.has("unit")) law.refuse("give the \"unit\" of the file's numbers");
    const std::string& name = law["unit"].text();
    unit = quantity == Quantity::rate ? bits_per_second_in(name) : nanoseconds_in(name);
  }
  std::vector<double> values;
  for (double value = 0; text >> value;) values.push_back(value * unit);
  if (!text.eof() || values.empty()) throw InputError(path, "it is not a column of numbers");
  return values;
}

}  // namespace consensim
