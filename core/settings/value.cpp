#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/value.hpp>

namespace consensim {

// Out of line because the variant's copy and destruction would be compiled into every user.
Value::Value() = default;
Value::Value(bool flag) : content_(flag) {}
Value::Value(double number) : content_(number) {}
Value::Value(const char* text) : content_(std::string(text)) {}
Value::Value(std::string text) : content_(std::move(text)) {}
Value::Value(List list) : content_(std::move(list)) {}
Value::Value(Object object) : content_(std::move(object)) {}
Value::Value(const Value& other) = default;
Value::Value(Value&& other) noexcept = default;
Value& Value::operator=(const Value& other) = default;
Value& Value::operator=(Value&& other) noexcept = default;
Value::~Value() = default;

const Value* Value::find(std::string_view key) const {
  if (!is_object()) return nullptr;
  for (const auto& [name, member] : object()) {
    if (same_name(name, key)) return &member;
  }
  return nullptr;
}

Value* Value::find(std::string_view key) {
  return const_cast<Value*>(std::as_const(*this).find(key));
}

const Value& Value::operator[](std::string_view key) const {
  static const Value missing;
  const Value* member = find(key);
  return member != nullptr ? *member : missing;
}

Value& Value::set(std::string_view key, Value value) {
  if (is_null()) content_ = Object{};
  if (Value* member = find(key)) return *member = std::move(value);
  return object().emplace_back(key, std::move(value)).second;
}

void Value::erase(std::string_view key) {
  if (!is_object()) return;
  std::erase_if(object(), [&](const auto& member) { return same_name(member.first, key); });
}

bool Value::operator==(const Value& other) const { return content_ == other.content_; }

}  // namespace consensim
