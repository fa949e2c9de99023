// What Unicode's tables say of a text. One that is not UTF-8 comes back as it is.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "io/text/utf8.h"

namespace moses {

// Without the differences of case, of full-width forms, and of the ways to spell an accent.
std::string folded(std::string_view text);

// With each accent in one character with its letter (NFC), or after it (NFD).
std::string composed(std::string_view text);
std::string decomposed(std::string_view text);

// The entry of `key`, or else of its other spelling: two files may come from systems that differ.
template <typename Map>
auto find_however_accented(const Map& map, std::string_view key) {
  auto found = map.find(key);
  if (found != map.end() || std::ranges::all_of(key, is_ascii)) return found;
  found = map.find(composed(key));
  return found != map.end() ? found : map.find(decomposed(key));
}

}  // namespace moses
