#pragma once

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "io/text/text.h"

namespace moses {

// Whether the bytes begin as a compressed file or an archive does.
bool looks_packed(std::string_view bytes);

// Peels compression and archives off the text's bytes, and records what it found.
absl::Status unpack(Text& text, const Sought& sought);

}  // namespace moses
