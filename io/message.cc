#include "io/message.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "io/text/utf8.h"

namespace moses {
namespace {

bool is_control(char32_t c) {
  const bool reorders = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
  return c < 0x20 || (c >= 0x7F && c <= 0x9F) || reorders;
}

void append_bytes(std::string& out, std::string_view bytes) {
  for (const unsigned char byte : bytes) absl::StrAppendFormat(&out, "\\x%02x", byte);
}

// Calls escape(out, code, bytes) for each control character.
template <typename Escape>
std::string escaped(std::string_view text, Escape escape) {
  std::string safe;
  while (!text.empty()) {
    const Character next = first_character(text);
    const std::string_view bytes = text.substr(0, std::max<std::size_t>(next.size, 1));
    if (next.size == 0) {
      append_bytes(safe, bytes);
    } else if (is_control(next.code)) {
      escape(safe, next.code, bytes);
    } else {
      safe += bytes;
    }
    text.remove_prefix(bytes.size());
  }
  return safe;
}

}  // namespace

std::string printable(std::string_view text) {
  return escaped(text, [](std::string& out, char32_t /*code*/, std::string_view bytes) {
    append_bytes(out, bytes);
  });
}

std::string printable_document(std::string_view text) {
  return escaped(text, [](std::string& out, std::uint32_t code, std::string_view bytes) {
    if (code == '\n' || code == '\t') {
      out += bytes;
    } else {
      absl::StrAppendFormat(&out, "\\u%04x", code);
    }
  });
}

std::string excerpt(std::string_view text) {
  std::size_t size = 60;
  if (text.size() <= size) return absl::StrCat("'", printable(text), "'");
  while (size > 0 && is_continuation(text[size])) --size;
  return absl::StrCat("'", printable(text.substr(0, size)), "...'");
}

std::string count_of(std::uint64_t count, const char* noun) {
  return absl::StrCat(count, " ", noun, count == 1 ? "" : "s");
}

}  // namespace moses
