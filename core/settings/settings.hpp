// Reads values that have been checked against their declaration.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/settings/value.hpp>
#include <consensim/core/time.hpp>

namespace consensim {

// A view of a value that knows its own path, so that a refusal can name it. The value must outlive
// the view.
class Settings {
 public:
  explicit Settings(const Value& value, std::string place = "");

  bool has(std::string_view key) const;
  // Throws std::logic_error for a key that was not declared, or is optional and absent.
  Settings operator[](std::string_view key) const;
  std::vector<Settings> items() const;

  // Each throws std::logic_error for a value of another kind.
  bool flag() const;
  double real() const;
  std::int64_t integer() const { return static_cast<std::int64_t>(real()); }
  const std::string& text() const;
  std::vector<double> reals() const;
  Time duration() const;
  double fine_duration() const;  // nanoseconds, not rounded
  double rate() const;           // bits a second
  double speed() const;          // flops a second
  double energy() const;         // joules
  double power() const;          // watts
  // The name under "type".
  const std::string& type() const { return (*value_)["type"].text(); }

  const Value& value() const { return *value_; }
  const std::string& place() const { return place_; }

  // Throws an InputError with the path, the value and `cause`.
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  void expect(bool is_so, std::string_view kind) const;

  const Value* value_;
  std::string place_;
};

}  // namespace consensim
