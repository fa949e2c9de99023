// Abseil's hash tables, made to survive a lack of memory. Their own growth leaves them broken if
// the allocation throws, so these build the larger table first.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "graph/runtime/prefetch.h"

namespace moses {

template <typename Table>
class HashTable : private Table {
 public:
  HashTable() = default;
  explicit HashTable(std::size_t room) { reserve(room); }

  using Table::begin, Table::end, Table::size, Table::empty, Table::clear, Table::erase;
  using Table::contains, Table::find;

  void prefetch(const typename Table::key_type& key) const {
    Table::prefetch(key);
    keep_prefetches();
  }

  void reserve(std::size_t room) {
    // Up to this load, Abseil reuses erased slots and does not grow.
    if (room * 32 <= Table::capacity() * 25) return;
    Table larger(std::max<std::size_t>(room * 32 / 25 + 1, 31));
    larger.merge(static_cast<Table&>(*this));
    Table::swap(larger);
  }

  auto insert(const typename Table::value_type& value) { return with_room().insert(value); }
  template <typename... Args>
  auto try_emplace(Args&&... args) {
    return with_room().try_emplace(std::forward<Args>(args)...);
  }
  template <typename Key>
  auto& operator[](Key&& key) {
    return with_room()[std::forward<Key>(key)];
  }

 private:
  Table& with_room() {
    reserve(size() + 1);
    return *this;
  }
};

template <typename Key>
using HashSet = HashTable<absl::flat_hash_set<Key>>;
template <typename Key, typename Value>
using HashMap = HashTable<absl::flat_hash_map<Key, Value>>;

}  // namespace moses
