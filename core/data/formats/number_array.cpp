#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/formats/number_array.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

constexpr std::string_view npy_mark = "\x93NUMPY";
constexpr std::size_t most_axes = 8;

struct IdxType {
  char code;
  char kind;
  std::size_t size;
};

constexpr auto idx_types = std::to_array<IdxType>(
    {{8, 'u', 1}, {9, 'i', 1}, {11, 'i', 2}, {12, 'i', 4}, {13, 'f', 4}, {14, 'f', 8}});

const IdxType* idx_type_of(std::string_view bytes) {
  if (bytes.size() < 4 || bytes[0] != 0 || bytes[1] != 0) return nullptr;
  const auto type = std::ranges::find(idx_types, bytes[2], &IdxType::code);
  const auto axes = static_cast<unsigned char>(bytes[3]);
  return type != idx_types.end() && axes > 0 && axes <= most_axes ? &*type : nullptr;
}

double from_half_precision(std::uint64_t bits) {
  const auto exponent = static_cast<int>(bits >> 10 & 31);
  const auto fraction = static_cast<double>(bits & 1023);
  double size = std::ldexp(fraction + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
  if (exponent == 31) size = fraction == 0 ? HUGE_VAL : std::numeric_limits<double>::quiet_NaN();
  return bits >> 15 != 0 ? -size : size;
}

// What follows a key in the header, which is a Python dictionary.
std::string_view after_key(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  return colon == std::string_view::npos ? "" : trim(header.substr(colon + 1));
}

}  // namespace

std::uint64_t unsigned_in(std::string_view bytes, bool big_endian) {
  std::uint64_t number = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    number = number << 8 | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return number;
}

bool is_number_array(std::string_view bytes) {
  return bytes.starts_with(npy_mark) || idx_type_of(bytes) != nullptr;
}

NumberArray::NumberArray(std::string_view bytes, const std::string& source)
    : bytes_(bytes), source_(&source), is_npy_(bytes.starts_with(npy_mark)) {
  if (!is_number_array(bytes)) refuse("it is neither a NumPy nor an IDX array");
  is_npy_ ? read_npy_header() : read_idx_header();
  check_size();
}

void NumberArray::refuse(const std::string& cause) const { throw InputError(*source_, cause); }

void NumberArray::read_npy_header() {
  if (bytes_.size() < 12) refuse("it is cut short in its header");
  const std::size_t start = bytes_[6] == 1 ? 10 : 12;
  const std::size_t size = unsigned_in(bytes_.substr(8, start - 8), false);
  if (start + size > bytes_.size()) refuse("it is cut short in its header");
  const std::string_view header = bytes_.substr(start, size);
  bytes_.remove_prefix(start + size);

  std::string_view type = after_key(header, "descr");
  type = type.empty() ? type : type.substr(1, type.find(type.front(), 1) - 1);
  if (type.size() != 3 || std::string_view("<>|=").find(type[0]) == std::string_view::npos ||
      !is_among(type.substr(1), "b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8") || type[1] < 'a' ||
      after_key(header, "descr").starts_with('[')) {
    refuse("this NumPy array does not hold plain real numbers; save it with astype(float)");
  }
  big_endian_ = type[0] == '>';
  kind_ = type[1] == 'b' ? 'u' : type[1];
  item_size_ = type[2] - '0';
  first_axis_fastest_ = after_key(header, "fortran_order").starts_with("True");

  std::string_view shape = after_key(header, "shape");
  if (!shape.starts_with('(')) refuse("its header gives no shape");
  for (shape = trim(shape.substr(1, shape.find(')') - 1)); !shape.empty();) {
    std::string_view length = trim(shape.substr(0, shape.find(',')));
    if (length.ends_with('L')) length.remove_suffix(1);  // from Python 2
    if (!whole_number(length) || axes() == most_axes) refuse("its header has an unusable shape");
    shape_.push_back(*whole_number(length));
    shape =
        shape.find(',') == std::string_view::npos ? "" : trim(shape.substr(shape.find(',') + 1));
  }
  if (shape_.empty()) refuse("it holds one number, not rows");
}

void NumberArray::read_idx_header() {
  const IdxType& type = *idx_type_of(bytes_);
  kind_ = type.kind;
  item_size_ = type.size;
  const std::size_t end = 4 + 4 * static_cast<std::size_t>(bytes_[3]);
  if (end > bytes_.size()) refuse("it is cut short in its header");
  for (std::size_t at = 4; at < end; at += 4) {
    shape_.push_back(unsigned_in(bytes_.substr(at, 4), true));
  }
  bytes_.remove_prefix(end);
}

void NumberArray::check_size() {
  auto needed = static_cast<double>(item_size_);  // a product of integers could wrap round
  for (const std::size_t length : shape_) needed *= static_cast<double>(length);
  if (needed == 0) refuse("it is " + describe() + ", which is empty");
  if (needed != static_cast<double>(bytes_.size())) {
    refuse(fmt::format("it is {}: {} needs {:.0f} bytes after its header, but there are {}",
                       needed > static_cast<double>(bytes_.size()) ? "cut short" : "too long",
                       describe(), needed, bytes_.size()));
  }
  columns_ = bytes_.size() / item_size_ / rows();
}

double NumberArray::operator()(std::size_t row, std::size_t column) const {
  std::size_t index = row * columns_ + column;
  if (first_axis_fastest_) {
    index = 0;
    for (std::size_t axis = axes() - 1; axis > 0; column /= shape_[axis--]) {
      index = index * shape_[axis] + column % shape_[axis];
    }
    index = index * rows() + row;
  }
  const std::uint64_t bits =
      unsigned_in({bytes_.data() + index * item_size_, item_size_}, big_endian_);
  if (kind_ == 'u') return static_cast<double>(bits);
  if (kind_ == 'i') {
    const std::size_t spare = 64 - 8 * item_size_;
    return static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare);
  }
  if (item_size_ == 2) return from_half_precision(bits);
  return item_size_ == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                         : std::bit_cast<double>(bits);
}

std::string NumberArray::shape() const { return fmt::to_string(fmt::join(shape_, " by ")); }

std::string NumberArray::describe() const {
  return fmt::format("{} array of {}", is_npy_ ? "a NumPy" : "an IDX", shape());
}

std::string NumberArray::as_text() const {
  if (axes() > 2) refuse("it is " + describe() + ", but a table has only rows and columns");
  if (columns_ > limits::columns) {
    refuse(fmt::format("it has more cells in a row than the limit of {}", limits::columns));
  }
  limits::require_memory(8 * static_cast<double>(bytes_.size()), *source_, "reading it");
  std::string text;
  for (std::size_t row = 0; row < rows(); ++row) {
    for (std::size_t column = 0; column < columns_; ++column) {
      const double number = (*this)(row, column);
      if (kind_ != 'f' && std::abs(number) >= 0x1p53) {
        refuse("it has integers too large to be told apart; save it as text");
      }
      text += number == 0 ? "0" : fmt::to_string(number);
      text += column + 1 < columns_ ? '\t' : '\n';
    }
  }
  return text;
}

}  // namespace consensim
