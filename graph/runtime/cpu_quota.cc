#include "graph/runtime/cpu_quota.h"

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <limits>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"

namespace moses {
namespace {

using Words = std::vector<std::string>;

Words lines_of(const std::string& path) {
  Words lines;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  return lines;
}

bool lists_cpu(const std::string& controllers) {
  return absl::StrContains("," + controllers + ",", ",cpu,");
}

// The kernel writes a space as \040.
std::string unescaped(const std::string& path) {
  std::string plain;
  return absl::CUnescape(path, &plain) ? plain : path;
}

std::optional<int> quota_in(const std::string& folder, bool is_unified) {
  const auto line_of = [&](const char* name) {
    const Words lines = lines_of(folder + name);
    return lines.empty() ? "" : lines.front();
  };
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
std::optional<std::string> own_group(const Words& groups, bool is_unified, const std::string& top) {
  for (const std::string& line : groups) {
    const Words fields = absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() != 3 || !(is_unified ? fields[1].empty() : lists_cpu(fields[1]))) continue;
    const std::string prefix = top == "/" ? "" : top;
    if ((fields[2] + "/").starts_with(prefix + "/") && !fields[2].starts_with("/.."))
      return fields[2].substr(prefix.size());
  }
  return std::nullopt;
}

}  // namespace

std::optional<int> cpu_quota(const std::string& root) {
  const Words groups = lines_of(root + "/proc/self/cgroup");
  std::optional<int> least;
  for (const std::string& line : lines_of(root + "/proc/self/mountinfo")) {
    if (!absl::StrContains(line, " - cgroup")) continue;
    // The fourth field is the mount's top and the fifth its place. The type is third from last.
    const Words fields = absl::StrSplit(line, ' ');
    if (fields.size() < 10) continue;
    const bool is_unified = fields.end()[-3] == "cgroup2";
    if (!is_unified && !lists_cpu(fields.back())) continue;
    const std::string mount = root + unescaped(fields[4]);
    // Each group above also binds.
    for (auto group = own_group(groups, is_unified, unescaped(fields[3])); group;) {
      if (const auto quota = quota_in(mount + *group, is_unified))
        least = std::min(*quota, least.value_or(*quota));
      if (group->empty()) break;
      group->resize(group->rfind('/'));
    }
  }
  return least;
}

}  // namespace moses
