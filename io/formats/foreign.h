#pragma once

#include "absl/status/status.h"
#include "io/text/text.h"

namespace moses {

// A format that is not read, such as JSON or DOT, or the web page that a failed download leaves.
absl::Status refuse_foreign_format(const Text& text);

}  // namespace moses
