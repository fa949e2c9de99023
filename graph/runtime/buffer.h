#pragma once

#include <memory>
#include <utility>
#include <vector>

namespace moses {

template <typename T>
struct UninitializedAllocator : std::allocator<T> {
  template <typename U>
  struct rebind {  // NOLINT(readability-identifier-naming): the standard's name
    using other = UninitializedAllocator<U>;
  };
  template <typename U, typename... Args>
  void construct(U* at, Args&&... args) {
    if constexpr (sizeof...(Args) == 0) {
      ::new (static_cast<void*>(at)) U;
    } else {
      std::construct_at(at, std::forward<Args>(args)...);
    }
  }
};

// A vector that leaves new elements unset, so that a parallel loop is first to touch its pages.
template <typename T>
using Buffer = std::vector<T, UninitializedAllocator<T>>;

}  // namespace moses
