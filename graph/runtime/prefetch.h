// Use these in place of __builtin_prefetch. GCC takes a function or a loop that only prefetches for
// one without effect, and deletes it.
#pragma once

namespace moses {

// An effect that costs no instruction.
inline void keep_prefetches() { asm volatile(""); }

inline void prefetch_to_read(const void* address) {
  __builtin_prefetch(address);
  keep_prefetches();
}

inline void prefetch_to_write(const void* address) {
  __builtin_prefetch(address, 1);
  keep_prefetches();
}

}  // namespace moses
