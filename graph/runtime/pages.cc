#include "graph/runtime/pages.h"

#include <sys/mman.h>
#include <unistd.h>

#include <memory>

namespace moses {

void drop_pages(std::span<const std::byte> bytes) {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  void* first = const_cast<std::byte*>(bytes.data());
  std::size_t size = bytes.size();
  if (std::align(page, page, first, size) != nullptr) {
    madvise(first, size - size % page, MADV_DONTNEED);
  }
}

void drop_pages(Pool& pool, std::span<const std::byte> bytes) {
  constexpr std::size_t kGrain = std::size_t{4} << 20;
  if (bytes.size() <= kGrain) return;  // Better left for the allocator to use again.
  pool.for_blocks(bytes.size(), kGrain, [&](Block block) {
    drop_pages(bytes.subspan(block.begin, block.end - block.begin));
  });
}

}  // namespace moses
