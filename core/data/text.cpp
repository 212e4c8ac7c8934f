#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <string_view>

#include <fmt/format.h>
#include <iconv.h>

#include <consensim/core/data/file_bytes.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {
namespace {

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

// The length of the UTF-8 character that starts `text` with a byte past ASCII; 0 if malformed.
std::size_t utf8_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const std::size_t length = byte(0) >= 0xf0 ? 4 : (byte(0) >= 0xe0 ? 3 : 2);
  if (byte(0) < 0xc2 || byte(0) > 0xf4 || length > text.size()) return 0;
  char32_t code = byte(0) & (0x7f >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xc0) != 0x80) return 0;
    code = (code << 6) | (byte(i) & 0x3f);
  }
  constexpr std::array<char32_t, 5> lowest{0, 0, 0x80, 0x800, 0x10000};
  return code >= lowest[length] && is_character(code) ? length : 0;
}

bool is_utf8(std::string_view text) {
  for (std::size_t i = 0; i < text.size();) {
    const bool ascii = static_cast<unsigned char>(text[i]) < 0x80;
    const std::size_t length = ascii ? 1 : utf8_length(text.substr(i));
    if (length == 0) return false;
    i += length;
  }
  return true;
}

std::string from_windows_1252(std::string_view bytes) {
  // Bytes 0x80 to 0x9f; all others are their own code.
  constexpr std::array<char16_t, 32> punctuation{
      0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
      0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
      0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
  std::string text;
  text.reserve(bytes.size());
  for (const unsigned char byte : bytes) {
    append_utf8(text, byte >= 0x80 && byte < 0xa0 ? punctuation[byte - 0x80] : byte);
  }
  return text;
}

std::string from_utf16(std::string_view bytes, bool big_endian, const std::string& source) {
  const auto damaged = [&] { return InputError(source, "it is damaged UTF-16, or not text"); };
  if (bytes.size() % 2 != 0) throw damaged();
  const auto unit = [&](std::size_t i) -> char32_t {
    const auto first = static_cast<unsigned char>(bytes[i]);
    const auto second = static_cast<unsigned char>(bytes[i + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  text.reserve(bytes.size() / 2);
  for (std::size_t i = 0; i < bytes.size(); i += 2) {
    char32_t code = unit(i);
    if (code >> 10 == 0x36 && i + 2 < bytes.size() && unit(i + 2) >> 10 == 0x37) {
      i += 2;
      code = 0x10000 + ((code & 0x3ff) << 10) + (unit(i) & 0x3ff);
    }
    if (!is_character(code)) throw damaged();
    append_utf8(text, code);
  }
  return text;
}

// Without its mark, UTF-16 shows by the zero byte in each character of ASCII.
bool has_zeros_at(std::string_view bytes, std::size_t parity) {
  bytes = bytes.substr(0, 256);
  std::size_t zeros = 0;
  for (std::size_t i = parity; i < bytes.size(); i += 2) zeros += bytes[i] == '\0' ? 1 : 0;
  return 4 * zeros > bytes.size();
}

std::string to_utf8(std::string bytes, const std::string& source, bool* guessed) {
  if (bytes.starts_with("\xff\xfe") || has_zeros_at(bytes, 1)) {
    return from_utf16(bytes, false, source);
  }
  if (bytes.starts_with("\xfe\xff") || has_zeros_at(bytes, 0)) {
    return from_utf16(bytes, true, source);
  }
  if (is_utf8(bytes)) return bytes;
  if (bytes.starts_with(utf8_mark)) throw InputError(source, "it is marked as UTF-8 but is not");
  if (guessed != nullptr) *guessed = true;
  return from_windows_1252(bytes);
}

// A CRLF file that was converted twice has two CRs before each LF.
void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    const bool carriage = text[i] == '\r';
    if (carriage && (text[i + 1] == '\n' || text.compare(i, 3, "\r\r\n") == 0)) continue;
    text[kept++] = carriage ? '\n' : text[i];
  }
  text.resize(kept);
}

std::string tidy(std::string text, const std::string& source) {
  if (text.find('\0') != std::string::npos) throw InputError(source, "it is binary, not text");
  std::size_t start = 0;
  while (text.compare(start, utf8_mark.size(), utf8_mark) == 0) start += utf8_mark.size();
  text.erase(0, start);
  if (text.ends_with('\x1a')) text.pop_back();  // the end-of-file mark that Windows' `copy` adds
  unify_line_ends(text);
  return text;
}

}  // namespace

bool is_character(char32_t code) { return code <= 0x10ffff && (code < 0xd800 || code > 0xdfff); }

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int more = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
  text += static_cast<char>((0xff80 >> more) | (code >> (6 * more)));
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3f));
}

std::string decode_text(std::string bytes, const std::string& source, bool* guessed) {
  refuse_unknown_binary(std::string_view(bytes).substr(0, 1 << 16), source);
  return tidy(to_utf8(std::move(bytes), source, guessed), source);
}

std::string decode_text_from(std::string bytes, const Settings& encoding,
                             const std::string& source) {
  const std::string& name = encoding.text();
  // After a slash come iconv's orders to drop or replace what does not fit.
  const bool plain = !name.empty() && name.find('/') == std::string::npos;
  iconv_t opened = iconv_open("UTF-8", plain ? name.c_str() : "unknown");
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    encoding.refuse("`iconv --list` has the names, such as \"UTF-8\" and \"Windows-1251\"");
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::array<char, 1 << 16> piece{};
  char* in = bytes.data();
  for (std::size_t left = bytes.size(); left > 0;) {
    char* out = piece.data();
    std::size_t room = piece.size();
    const bool stopped = iconv(opened, &in, &left, &out, &room) == static_cast<std::size_t>(-1);
    const bool invalid = stopped && errno != E2BIG;
    text.append(piece.data(), out);
    if (invalid) {
      throw InputError(place_of(source, std::ranges::count(text, '\n') + 1),
                       fmt::format("it is not valid {}; correct {}", name, encoding.place()));
    }
  }
  return tidy(std::move(text), source);
}

std::string read_text(const std::string& path, std::int64_t most_bytes) {
  std::vector<std::string> packings;
  return decode_text(read_bytes(path, most_bytes, packings), path);
}

}  // namespace consensim
