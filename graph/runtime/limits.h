// What the system allows this process now. Tests put their files under a `root`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace moses {

// The cores' worth of time, rounded up, that its control groups allow it, in version 1 or 2.
// Nothing if they set no limit, or cannot be read.
std::optional<int> cpu_quota(const std::string& root = "");

// The cores on which the calling thread may run, or fewer by that quota.
int available_threads();

// In bytes: the machine's, or less by its control groups.
std::uint64_t available_memory(const std::string& root = "");

}  // namespace moses
