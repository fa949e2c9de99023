#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"
#include "graph/runtime/spin_lock.h"
#include "moses/graph.h"

namespace moses {

using CommunityId = std::uint32_t;

// The communities of one node, ascending. A small vector, but for one thing that Abseil's lacks:
// it may be read in whole strides, so a short list is copied without a branch on its length.
class alignas(32) CommunityIds {
 public:
  static constexpr std::uint32_t kStride = 16;
  CommunityIds() = default;
  CommunityIds(const CommunityIds&) = delete;
  ~CommunityIds() { free_ids(); }

  std::uint32_t size() const { return size_; }
  const CommunityId* begin() const { return ids_; }
  const CommunityId* end() const { return ids_ + size_; }
  // NOLINTNEXTLINE(google-explicit-constructor)
  operator std::span<const CommunityId>() const { return {ids_, size_}; }

  bool contains(CommunityId q) const { return size_ > 0 && *search(q) == q; }
  // Of q, if the list has it.
  std::uint32_t place_of(CommunityId q) const {
    return static_cast<std::uint32_t>(search(q) - ids_);
  }

  // The sum of values[q]. It goes four at a time, and may read those of former ids and of 0.
  template <typename T>
  T sum_over(const T* values) const {
    T sum = 0;
    std::uint32_t first = 0;
    do {
      for (std::uint32_t i = first; i < first + 4; ++i) sum += values[ids_[i]] & -T{i < size_};
    } while ((first += 4) < size_);
    return sum;
  }

  // For those who share the list. It costs no cache miss of its own.
  SpinLock& lock() { return lock_; }

  void insert(CommunityId q) {
    assert(!contains(q));
    if (size_ == capacity()) grow();
    CommunityId* at = ids_ + size_++;
    for (; at > ids_ && at[-1] > q; --at) *at = at[-1];
    *at = q;
  }

  void erase(CommunityId q) {
    assert(contains(q));
    CommunityId* const at = std::lower_bound(ids_, ids_ + size_, q);
    std::copy(at + 1, ids_ + size_--, at);
  }

 private:
  std::uint32_t capacity() const { return std::uint32_t{1} << capacity_bits_; }

  // Without a branch on the ids, which could not be predicted.
  const CommunityId* search(CommunityId q) const {
    const CommunityId* at = ids_;
    for (std::uint32_t n = size_; n > 1; n -= n / 2) at += at[n / 2] <= q ? n / 2 : 0;
    return at;
  }

  void free_ids() {
    if (ids_ != few_.data()) delete[] ids_;
  }

  void grow() {
    const std::uint32_t capacity = std::max(2 * size_, kStride);
    auto* const ids = new CommunityId[capacity]();
    std::copy_n(ids_, size_, ids);
    free_ids();
    ids_ = ids;
    capacity_bits_ = static_cast<std::uint8_t>(std::countr_zero(capacity));
  }

  std::array<CommunityId, 4> few_{};
  CommunityId* ids_ = few_.data();
  std::uint32_t size_ = 0;
  std::uint8_t capacity_bits_ = 2;
  SpinLock lock_;
};

// Calls visit(q, its place in `own`) for each community of both lists, by searching the longer.
template <typename Visit>
void for_common(const CommunityIds& own, const CommunityIds& other, Visit&& visit) {
  if (own.size() <= other.size()) {
    for (std::uint32_t i = 0; i < own.size(); ++i) {
      if (other.contains(own.begin()[i])) visit(own.begin()[i], i);
    }
    return;
  }
  for (const CommunityId q : other) {
    if (const std::uint32_t i = own.place_of(q); own.begin()[i] == q) visit(q, i);
  }
}

// One list for each node. Unlike a vector of them, it is made and freed in parallel.
class CommunityIdsByNode {
 public:
  // A stride from a short list runs into the next, so there is one to spare.
  CommunityIdsByNode(Pool& pool, NodeId nodes) : slots_(nodes + std::size_t{1}) {
    pool.for_each(slots_.size(), Pool::kCheapGrain,
                  [&](std::size_t v) { std::construct_at(&slots_[v].ids); });
  }
  CommunityIdsByNode(const CommunityIdsByNode&) = delete;
  ~CommunityIdsByNode() {
    for (Slot& slot : slots_) std::destroy_at(&slot.ids);
  }

  CommunityIds& operator[](NodeId v) { return slots_[v].ids; }
  const CommunityIds& operator[](NodeId v) const { return slots_[v].ids; }

  // Leaves no list.
  void release(Pool& pool) {
    pool.for_each(slots_.size(), Pool::kCheapGrain, [&](std::size_t v) {
      std::destroy_at(&slots_[v].ids);
      std::construct_at(&slots_[v].ids);  // for the destructor, should the loop throw
    });
    slots_.clear();
  }

 private:
  union Slot {
    Slot() {}
    ~Slot() {}
    CommunityIds ids;
  };
  Buffer<Slot> slots_;
};

}  // namespace moses
