#pragma once

#include <string>

#include "absl/status/status.h"
#include "graph/runtime/pool.h"
#include "io/text/text.h"

namespace moses {

// Turns the text's bytes into valid UTF-8 with no NUL and no byte-order mark. The encoding is the
// first of: the mark's, `encoding`, UTF-8 if it fits, the one that XML declares, and Windows-1252.
absl::Status decode(Pool& pool, Text& text, const std::string& encoding);

}  // namespace moses
