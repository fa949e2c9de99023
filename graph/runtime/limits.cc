#include "graph/runtime/limits.h"

#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <limits>
#include <thread>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "graph/runtime/system.h"

namespace moses {
namespace {

using Words = std::vector<std::string>;

Words lines_of(const std::string& path) {
  Words lines;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  return lines;
}

std::string first_line_of(const std::string& path) {
  const Words lines = lines_of(path);
  return lines.empty() ? "" : lines.front();
}

bool lists(const std::string& controllers, const std::string& controller) {
  return absl::StrContains("," + controllers + ",", "," + controller + ",");
}

// The kernel writes a space as \040.
std::string unescaped(const std::string& path) {
  std::string plain;
  return absl::CUnescape(path, &plain) ? plain : path;
}

using Limit = std::optional<std::int64_t>;

Limit memory_in(const std::string& folder, bool is_unified) {
  std::int64_t bytes = 0;
  const std::string text =
      first_line_of(folder + (is_unified ? "/memory.max" : "/memory.limit_in_bytes"));
  return absl::SimpleAtoi(text, &bytes) && bytes > 0 ? Limit(bytes) : std::nullopt;
}

Limit quota_in(const std::string& folder, bool is_unified) {
  const auto line_of = [&](const char* name) { return first_line_of(folder + name); };
  const Words words = absl::StrSplit(
      is_unified ? line_of("/cpu.max")
                 : line_of("/cpu.cfs_quota_us") + " " + line_of("/cpu.cfs_period_us"),
      ' ');
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (words.size() != 2 || !absl::SimpleAtoi(words[0], &quota) ||
      !absl::SimpleAtoi(words[1], &period) || quota <= 0 || period <= 0)
    return std::nullopt;
  return std::min<std::int64_t>((quota - 1) / period + 1, std::numeric_limits<int>::max());
}

// The process's group, below the top of a mount. Inside a container that top may be the group.
// The controller is empty in version 2.
std::optional<std::string> own_group(const Words& groups, const std::string& controller,
                                     const std::string& top) {
  for (const std::string& line : groups) {
    const Words fields = absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() != 3 || !lists(fields[1], controller)) continue;
    const std::string prefix = top == "/" ? "" : top;
    if ((fields[2] + "/").starts_with(prefix + "/") && !fields[2].starts_with("/.."))
      return fields[2].substr(prefix.size());
  }
  return std::nullopt;
}

Limit least_limit(const std::string& root, const std::string& controller,
                  absl::FunctionRef<Limit(const std::string&, bool)> limit_in) {
  const Words groups = lines_of(root + "/proc/self/cgroup");
  Limit least;
  for (const std::string& line : lines_of(root + "/proc/self/mountinfo")) {
    if (!absl::StrContains(line, " - cgroup")) continue;
    // The fourth field is the mount's top and the fifth its place. The type is third from last.
    const Words fields = absl::StrSplit(line, ' ');
    if (fields.size() < 10) continue;
    const bool is_unified = fields.end()[-3] == "cgroup2";
    if (!is_unified && !lists(fields.back(), controller)) continue;
    const std::string mount = root + unescaped(fields[4]);
    // Each group above also binds.
    for (auto group = own_group(groups, is_unified ? "" : controller, unescaped(fields[3]));
         group;) {
      if (const Limit limit = limit_in(mount + *group, is_unified))
        least = std::min(*limit, least.value_or(*limit));
      if (group->empty()) break;
      group->resize(group->rfind('/'));
    }
  }
  return least;
}

}  // namespace

std::optional<int> cpu_quota(const std::string& root) {
  const Limit quota = least_limit(root, "cpu", quota_in);
  return quota ? std::optional(static_cast<int>(*quota)) : std::nullopt;
}

int available_threads() {
  const std::optional<int> allowed = cores_by_affinity();
  const int cores =
      allowed ? *allowed : static_cast<int>(std::max(std::thread::hardware_concurrency(), 1U));
  return std::min(cores, cpu_quota().value_or(cores));
}

std::uint64_t available_memory(const std::string& root) {
  const std::int64_t pages = sysconf(_SC_PHYS_PAGES);
  const std::int64_t installed =
      pages > 0 ? pages * sysconf(_SC_PAGESIZE) : std::numeric_limits<std::int64_t>::max();
  return std::min(installed, least_limit(root, "memory", memory_in).value_or(installed));
}

}  // namespace moses
