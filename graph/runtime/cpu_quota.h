#pragma once

#include <optional>
#include <string>

namespace moses {

// The cores' worth of time, rounded up, that this process's control groups allow it, in version 1
// or 2. Nothing if they set no limit, or cannot be read. Tests put their files under a `root`.
std::optional<int> cpu_quota(const std::string& root = "");

}  // namespace moses
