#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace moses {

// Users' text made safe for a terminal. Control characters, those that reorder a line, and bytes
// that are not UTF-8 become escapes such as \x1b.
std::string printable(std::string_view text);

// The same for a whole output. Line ends and tabs stay, and escapes such as \u001b keep JSON valid.
std::string printable_document(std::string_view text);

// Printable text in single quotes, cut short if it is long.
std::string excerpt(std::string_view text);

// "1 edge" or "2 edges".
std::string count_of(std::uint64_t count, const char* noun);

}  // namespace moses
