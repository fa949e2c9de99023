#include "graph/runtime/hash_table.h"

#include <gtest/gtest.h>

#include <functional>
#include <memory>
#include <new>

namespace moses {
namespace {

bool has_memory = true;

template <typename T>
struct Rationed {
  using value_type = T;  // NOLINT(readability-identifier-naming): the standard's name
  Rationed() = default;
  template <typename U>
  explicit Rationed(const Rationed<U>& /*other*/) {}
  T* allocate(std::size_t n) {
    if (!has_memory) throw std::bad_alloc();
    return std::allocator<T>().allocate(n);
  }
  void deallocate(T* at, std::size_t n) { std::allocator<T>().deallocate(at, n); }
  bool operator==(const Rationed&) const = default;
};

// Abseil may also grow when erased slots pile up, so every other key is erased.
TEST(HashTable, StaysWholeWhenItCannotGrow) {
  HashTable<absl::flat_hash_set<int, absl::Hash<int>, std::equal_to<>, Rationed<int>>> table;
  int failures = 0;
  for (int key = 0; key < 5000; ++key) {
    has_memory = false;
    try {
      table.insert(key);
    } catch (const std::bad_alloc&) {
      ++failures;
      for (int old = 0; old <= key; ++old)
        ASSERT_EQ(table.contains(old), old < key && old % 2 == 0);
      has_memory = true;
      table.insert(key);
    }
    if (key % 2 == 1) table.erase(key);
  }
  EXPECT_EQ(table.size(), 2500);
  EXPECT_EQ(failures, 8) << "one for each doubling from 31 slots to 4,095";
}

}  // namespace
}  // namespace moses
