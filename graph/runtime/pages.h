// Gives memory back to the system at once. An allocator would keep it, and it would count towards
// the peak of whatever runs next.
#pragma once

#include <cstddef>
#include <span>

#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"

namespace moses {

// Drops the whole pages within `bytes`. Those of a mapped file come back when they are next read;
// the contents of any others are lost.
void drop_pages(std::span<const std::byte> bytes);
void drop_pages(Pool& pool, std::span<const std::byte> bytes);

template <typename T>
void discard(Pool& pool, Buffer<T>& buffer) {
  drop_pages(pool, std::as_bytes(std::span(buffer)));
  Buffer<T>().swap(buffer);
}

}  // namespace moses
