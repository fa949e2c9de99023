// Debian's mimalloc is built as C, so its operator new aborts when memory runs out. These throw.
// Other builds of it replace nothing, so operator delete must be here too.
#include <mimalloc.h>

#include <cstddef>
#include <cstdlib>
#include <exception>
#include <new>

#include "tools/cli/huge_pages.h"
#include "tools/cli/run.h"

namespace {

// Each phase frees what the next one asks for. By default that would go back to the system in
// between, and be cleared again. mimalloc's releases differ in what they call the delay.
template <typename Option>
void delay_returning_memory(int milliseconds) {
  if constexpr (requires { Option::mi_option_purge_delay; }) {
    mi_option_set(Option::mi_option_purge_delay, milliseconds);
  } else if constexpr (requires { Option::mi_option_decommit_delay; }) {
    mi_option_set(Option::mi_option_decommit_delay, milliseconds);
  }
}

[[gnu::constructor]] void set_up_allocator() { delay_returning_memory<mi_option_t>(1000); }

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

void* operator new(std::size_t size) { return hand_out(mi_malloc(size), size); }
void* operator new[](std::size_t size) { return operator new(size); }

void* operator new(std::size_t size, std::align_val_t alignment) {
  return hand_out(mi_malloc_aligned(size, static_cast<std::size_t>(alignment)), size);
}
void* operator new[](std::size_t size, std::align_val_t alignment) {
  return operator new(size, alignment);
}

// The standard library's other forms call these.
void operator delete(void* memory) noexcept { mi_free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { mi_free(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { mi_free(memory); }
void operator delete[](void* memory) noexcept { mi_free(memory); }
void operator delete[](void* memory, std::size_t /*size*/) noexcept { mi_free(memory); }
void operator delete[](void* memory, std::align_val_t /*alignment*/) noexcept { mi_free(memory); }
