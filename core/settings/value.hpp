// A tree of settings, shaped like JSON. Objects keep the order of their keys.
#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace consensim {

class Value {
 public:
  using List = std::vector<Value>;
  using Object = std::vector<std::pair<std::string, Value>>;

  Value();  // null
  Value(bool flag);
  Value(double number);
  Value(std::integral auto number) : Value(static_cast<double>(number)) {}
  Value(const char* text);
  Value(std::string text);
  Value(List list);
  Value(Object object);
  Value(const Value& other);
  Value(Value&& other) noexcept;
  Value& operator=(const Value& other);
  Value& operator=(Value&& other) noexcept;
  ~Value();

  bool is_null() const { return std::holds_alternative<std::monostate>(content_); }
  bool is_flag() const { return std::holds_alternative<bool>(content_); }
  bool is_number() const { return std::holds_alternative<double>(content_); }
  bool is_text() const { return std::holds_alternative<std::string>(content_); }
  bool is_list() const { return std::holds_alternative<List>(content_); }
  bool is_object() const { return std::holds_alternative<Object>(content_); }

  // Each throws std::bad_variant_access when the value is of another kind.
  bool flag() const { return std::get<bool>(content_); }
  double number() const { return std::get<double>(content_); }
  const std::string& text() const { return std::get<std::string>(content_); }
  const List& list() const { return std::get<List>(content_); }
  List& list() { return std::get<List>(content_); }
  const Object& object() const { return std::get<Object>(content_); }
  Object& object() { return std::get<Object>(content_); }

  // The member with this key in any letter case; null when there is none or this is no object.
  const Value* find(std::string_view key) const;
  Value* find(std::string_view key);
  // The same, giving a null value for a missing member.
  const Value& operator[](std::string_view key) const;
  // Replaces or appends a member. A null value becomes an object.
  Value& set(std::string_view key, Value value);
  void erase(std::string_view key);

  bool operator==(const Value& other) const;

 private:
  std::variant<std::monostate, bool, double, std::string, List, Object> content_;
};

}  // namespace consensim
