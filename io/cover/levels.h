// Picks one level out of a file that holds a hierarchy.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "io/cover/reading.h"

namespace moses {

struct ListedLevel {
  std::string kind;  // if the file names it
  std::size_t communities = 0;
};
using ListedLevels = std::map<std::size_t, ListedLevel>;

// The error lists the levels, unless the caller has picked one of them.
absl::Status check_level(const CoverReading& reading, const ListedLevels& levels);

// A table holds a hierarchy if its header has the columns `level` and `parent`.
class LevelRows {
 public:
  LevelRows(const CoverReading& reading, const TableShape& shape);

  bool takes(std::span<const std::string_view> cells);
  absl::Status finish() const;

 private:
  const CoverReading& reading_;
  std::size_t community_;
  std::optional<std::size_t> column_;
  std::map<std::size_t, std::set<std::string, std::less<>>> communities_;  // by level
  bool has_fault_ = false;
};

}  // namespace moses
