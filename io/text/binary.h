#pragma once

#include <string_view>

#include "absl/status/status.h"

namespace moses {

// Names a binary format that is not read, such as Parquet, and says how to convert it.
absl::Status refuse_binary_format(std::string_view bytes);

}  // namespace moses
