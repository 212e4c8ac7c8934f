#include <charconv>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/topologies/files/formats/formats.hpp>

namespace consensim {
namespace {

// The names of the characters 160 to 255, as HTML has them.
constexpr std::string_view latin_entities =
    "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn "
    "sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave "
    "Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml "
    "ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN "
    "szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave "
    "iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute "
    "ucirc uuml yacute thorn yuml";

// The character that "&name;" stands for, or 0.
char32_t entity(std::string_view name) {
  if (name.starts_with('#')) {
    const bool hexadecimal = name.starts_with("#x") || name.starts_with("#X");
    name.remove_prefix(hexadecimal ? 2 : 1);
    std::uint32_t code = 0;
    const auto read =
        std::from_chars(name.data(), name.data() + name.size(), code, hexadecimal ? 16 : 10);
    return read.ptr == name.data() + name.size() && is_character(code) ? code : 0;
  }
  std::string_view names = "amp lt gt quot apos";
  for (const char letter : std::string_view("&<>\"'")) {
    if (take_word(names) == name) return letter;
  }
  names = latin_entities;
  for (char32_t code = 160; !names.empty(); ++code) {
    if (take_word(names) == name) return code;
  }
  return 0;
}

}  // namespace

std::string without_entities(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::size_t end = text.front() == '&' ? text.substr(0, 12).find(';') : std::string::npos;
    const char32_t code = end == std::string::npos ? 0 : entity(text.substr(1, end - 1));
    if (code == 0) {
      plain += text.front();
    } else {
      append_utf8(plain, code);
    }
    text.remove_prefix(code == 0 ? 1 : end + 1);
  }
  return plain;
}

}  // namespace consensim
