// A search reads its large arrays at random, so with small pages much of its time goes into finding
// them. mimalloc's own option would first take the huge pages that are reserved for other programs.
#pragma once

#include <cstddef>
#include <cstdint>

#include "graph/runtime/system.h"

namespace moses::cli {

inline constexpr std::size_t kHugePage = std::size_t{2} << 20;

// The huge pages that a block touches, or none for one so small that most of them might lie idle.
struct HugePages {
  HugePages(std::uintptr_t address, std::size_t bytes)
      : first(address & -kHugePage),
        size(bytes < kHugePage / 4 ? 0 : (address + bytes - first + kHugePage - 1) & -kHugePage) {}

  std::uintptr_t first;
  std::size_t size;
};

// It is only advice, so it may fail, and does no harm to the block's neighbours.
inline void ask_for_huge_pages(void* block, std::size_t bytes) {
  const HugePages pages(reinterpret_cast<std::uintptr_t>(block), bytes);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): it lies outside the block
  if (pages.size > 0) advise_huge_pages(reinterpret_cast<void*>(pages.first), pages.size);
}

}  // namespace moses::cli
