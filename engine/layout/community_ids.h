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
// it may be read in whole strides, so a short list is copied without a branch on its length. A
// long list, as a hub's is, also has a bit for each id, unless those would take far more room.
class alignas(32) CommunityIds {
 public:
  static constexpr std::uint32_t kStride = 16;
  static constexpr std::uint32_t kLong = 32;          // the capacity from which there may be bits
  static constexpr std::size_t kMostBitsPerId = 256;  // of the capacity

  CommunityIds() = default;
  CommunityIds(const CommunityIds&) = delete;
  ~CommunityIds() { free_ids(); }

  std::uint32_t size() const { return size_; }
  const CommunityId* begin() const { return ids_; }
  const CommunityId* end() const { return ids_ + size_; }
  // NOLINTNEXTLINE(google-explicit-constructor)
  operator std::span<const CommunityId>() const { return {ids_, size_}; }

  // It may depend on the order in which the ids came, so no result may depend on it.
  bool has_bits() const { return word_bits_ != 0; }

  [[gnu::always_inline]] bool contains(CommunityId q) const {
    if (!has_bits()) return size_ > 0 && *search(q) == q;
    return q / 32 < words() && (word_of(q) >> q % 32 & 1) != 0;
  }
  // Of q, if the list has it.
  std::uint32_t place_of(CommunityId q) const {
    return static_cast<std::uint32_t>(search(q) - ids_);
  }

  // The sum of value_of(q). It goes four at a time, and may ask for former ids and for 0.
  template <typename ValueOf>
  auto sum_over(ValueOf value_of) const {
    using T = decltype(value_of(0));
    T sum = 0;
    std::uint32_t first = 0;
    do {
      for (std::uint32_t i = first; i < first + 4; ++i) sum += value_of(ids_[i]) & -T{i < size_};
    } while ((first += 4) < size_);
    return sum;
  }

  // For those who share the list. It costs no cache miss of its own.
  SpinLock& lock() { return lock_; }

  void insert(CommunityId q) {
    assert(!contains(q));
    if (size_ == capacity() || (has_bits() && q / 32 >= words())) grow(q);
    if (has_bits()) word_of(q) |= 1U << q % 32;
    CommunityId* at = ids_ + size_++;
    for (; at > ids_ && at[-1] > q; --at) *at = at[-1];
    *at = q;
  }

  void erase(CommunityId q) {
    assert(contains(q));
    if (has_bits()) word_of(q) &= ~(1U << q % 32);
    CommunityId* const at = ids_ + place_of(q);
    std::copy(at + 1, ids_ + size_--, at);
  }

 private:
  std::uint32_t capacity() const { return std::uint32_t{1} << capacity_bits_; }

  // The bits lie before the ids, from there backwards.
  std::uint32_t words() const { return 1U << word_bits_ >> 1; }
  std::uint32_t& word_of(CommunityId q) const { return *(ids_ - 1 - q / 32); }

  // Without a branch on the ids, which could not be predicted.
  const CommunityId* search(CommunityId q) const {
    const CommunityId* at = ids_;
    for (std::uint32_t n = size_; n > 1; n -= n / 2) at += at[n / 2] <= q ? n / 2 : 0;
    return at;
  }

  void free_ids() {
    if (ids_ != few_.data()) delete[](ids_ - words());
  }

  // Makes room for q.
  void grow(CommunityId q) {
    const std::uint32_t capacity =
        size_ < this->capacity() ? this->capacity() : std::max(2 * size_, kStride);
    std::size_t words =
        std::bit_ceil(std::max(q, size_ == 0 ? 0 : ids_[size_ - 1]) / 32 + std::size_t{1});
    if (capacity < kLong || 32 * words > kMostBitsPerId * capacity) words = 0;
    auto* const block = new CommunityId[words + capacity]();
    CommunityId* const ids = block + words;
    std::copy_n(ids_, size_, ids);
    free_ids();
    ids_ = ids;
    capacity_bits_ = static_cast<std::uint8_t>(std::countr_zero(capacity));
    word_bits_ = static_cast<std::uint8_t>(std::bit_width(words));
    if (has_bits()) {
      for (const CommunityId id : *this) word_of(id) |= 1U << id % 32;
    }
  }

  std::array<CommunityId, 4> few_{};
  CommunityId* ids_ = few_.data();
  std::uint32_t size_ = 0;
  std::uint8_t capacity_bits_ = 2;
  std::uint8_t word_bits_ = 0;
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
