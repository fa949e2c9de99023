// The limits that docs/input.md states.
#pragma once

#include <cstddef>
#include <cstdint>

namespace moses {

inline constexpr std::size_t kMaxRowBytes = std::size_t{16} << 20;
inline constexpr std::size_t kMaxNesting = 200;

// Of the nodes' attributes, further ones are left out.
inline constexpr std::size_t kMaxAttributes = 100;

// A workbook's. The rows and columns are Excel's own limits.
inline constexpr std::size_t kMaxSheets = 1000;
inline constexpr std::size_t kMaxSheetRows = std::size_t{1} << 20;
inline constexpr std::size_t kMaxSheetColumns = std::size_t{1} << 14;
inline constexpr std::size_t kMaxSheetBytes = std::size_t{1} << 29;

// A header may declare this many more nodes than its file has bytes.
inline constexpr std::uint64_t kMaxUnlistedNodes = 20'000'000;

}  // namespace moses
