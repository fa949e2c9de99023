// Debian's mimalloc is built as C, so its operator new aborts when memory runs out. These throw.
// All forms of operator delete remain the library's.
#include <mimalloc.h>

#include <cstddef>
#include <cstdlib>
#include <exception>
#include <new>

#include "tools/cli/huge_pages.h"
#include "tools/cli/run.h"

namespace {

void* hand_out(void* memory, std::size_t size) {
  if (memory != nullptr) {
    moses::cli::ask_for_huge_pages(memory, size);
    return memory;
  }
  // Before main() nothing catches this, and there may be no memory even for the exception.
  std::set_terminate([] { std::_Exit(moses::cli::report_no_memory()); });
  throw std::bad_alloc();
}

}  // namespace

// NOLINTBEGIN(misc-new-delete-overloads)
void* operator new(std::size_t size) { return hand_out(mi_malloc(size), size); }
void* operator new[](std::size_t size) { return operator new(size); }

void* operator new(std::size_t size, std::align_val_t alignment) {
  return hand_out(mi_malloc_aligned(size, static_cast<std::size_t>(alignment)), size);
}
void* operator new[](std::size_t size, std::align_val_t alignment) {
  return operator new(size, alignment);
}
// NOLINTEND(misc-new-delete-overloads)
