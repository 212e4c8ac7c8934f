#include <cstring>
#include <stdexcept>
#include <type_traits>

#include <consensim/study/store/members.hpp>
#include <consensim/study/store/record.hpp>

namespace consensim {
namespace {

template <class T>
concept Whole = std::is_integral_v<T> || std::is_enum_v<T>;

// Whole numbers take seven bits a byte, which makes a trace less than half as long.
class Encoder {
 public:
  std::string bytes;

  void all(const auto&... values) { (put(values), ...); }

 private:
  template <class T>
  void put(const T& value) {
    if constexpr (Whole<T>) {
      auto rest = static_cast<std::uint64_t>(value);
      for (; rest >= 0x80; rest >>= 7) bytes += static_cast<char>(rest | 0x80);
      bytes += static_cast<char>(rest);
    } else {
      visit_members(value, [this](const auto&... members) { this->all(members...); });
    }
  }
  void put(double value) { bytes.append(reinterpret_cast<const char*>(&value), sizeof value); }
  template <class T>
  void put(const std::optional<T>& value) {
    put(value.has_value());
    if (value) put(*value);
  }
  void put(const std::string& text) {
    put(text.size());
    bytes += text;
  }
  template <class T>
  void put(const std::vector<T>& items) {
    put(items.size());
    for (const T& item : items) put(item);
  }
};

class Decoder {
 public:
  explicit Decoder(std::string_view bytes) : rest_(bytes) {}

  void all(auto&... values) { (get(values), ...); }

 private:
  std::string_view take(std::size_t count) {
    if (count > rest_.size()) throw std::runtime_error("a kept run is cut short");
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::uint64_t whole() {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      const auto byte = static_cast<unsigned char>(take(1).front());
      value |= std::uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) break;
    }
    return value;
  }

  template <class T>
  void get(T& value) {
    if constexpr (Whole<T>) {
      value = static_cast<T>(whole());
    } else {
      visit_members(value, [this](auto&... members) { this->all(members...); });
    }
  }
  void get(double& value) { std::memcpy(&value, take(sizeof value).data(), sizeof value); }
  template <class T>
  void get(std::optional<T>& value) {
    if (whole() != 0) get(value.emplace(T()));
  }
  void get(std::string& text) { text = take(whole()); }
  template <class T>
  void get(std::vector<T>& items) {
    items.resize(whole());
    for (T& item : items) get(item);
  }

  std::string_view rest_;
};

}  // namespace

std::string encode(const RunRecord& record) {
  Encoder encoder;
  encoder.all(record);
  return std::move(encoder.bytes);
}

RunRecord decode(std::string_view bytes) {
  RunRecord record;
  Decoder(bytes).all(record);
  return record;
}

}  // namespace consensim
