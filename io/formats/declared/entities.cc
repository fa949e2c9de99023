#include "io/formats/declared/entities.h"

#include <charconv>
#include <cstdint>

#include "io/text/lines.h"
#include "io/text/utf8.h"

namespace moses {
namespace {

// HTML's names for the characters from U+00A0 to U+00FF.
constexpr std::string_view kLatin1 =
    "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr "
    "deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 "
    "iquest "
    "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute "
    "Icirc "
    "Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute "
    "THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml "
    "igrave "
    "iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute "
    "ucirc "
    "uuml yacute thorn yuml";

// Zero if there is none.
char32_t character_named(std::string_view name) {
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x") || name.starts_with("#X");
    const char* const end = name.data() + name.size();
    std::uint32_t code = 0;
    const bool whole =
        std::from_chars(name.data() + (hex ? 2 : 1), end, code, hex ? 16 : 10).ptr == end;
    return whole && is_code_point(code) ? code : 0;
  }
  if (name == "amp") return '&';
  if (name == "lt") return '<';
  if (name == "gt") return '>';
  if (name == "quot") return '"';
  if (name == "apos") return '\'';
  char32_t code = 0xA0;
  for (std::string_view names = kLatin1; !names.empty(); ++code) {
    if (take_word(names) == name) return code;
  }
  return 0;
}

}  // namespace

std::string unescaped(std::string_view text) {
  constexpr std::size_t kLongestEntity = 12;
  std::string plain;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, kLongestEntity).find(';') : text.npos;
    if (const char32_t code = end == text.npos ? 0 : character_named(text.substr(1, end - 1))) {
      append_character(plain, code);
      text.remove_prefix(end + 1);
    } else {
      if (text.starts_with("\\\"")) text.remove_prefix(1);
      plain += text[0];
      text.remove_prefix(1);
    }
  }
  return plain;
}

}  // namespace moses
