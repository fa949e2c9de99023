// A worker's scratch: a value for each node or community, of which a task sets few. An array for
// each worker would outgrow its cache, and on many cores the graph itself. So a large one is a
// small hash table, until a task sets too many. No result depends on which it is.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "graph/runtime/buffer.h"

namespace moses {

template <typename T>
class SparseArray {
 public:
  using Key = std::uint32_t;
  static constexpr std::size_t kSmallBytes = std::size_t{3} << 19;

  // For the keys below `bound`. All values are zero.
  explicit SparseArray(std::size_t bound = 0) : bound_(bound) {
    rebuild(bound * sizeof(T) <= kSmallBytes ? 0 : kLeastCells);
  }

  // Admits the keys below `bound`, and may set all values to zero.
  void widen(std::size_t bound) {
    if (bound > bound_) *this = SparseArray(std::max(bound, bound_ + bound_ / 8));
  }

  bool is_array() const { return is_array_; }

  T operator[](Key key) const { return values_[place_of(key)]; }
  // The same for a hot loop, whose own stores would otherwise have it read this object again.
  auto reader() const {
    return [this, is_array = is_array_, values = values_.data()](Key key) {
      return values[is_array ? key : find(key)];
    };
  }

  // Valid until a key is next added.
  T& at(Key key) {
    if (!is_array_) make_room(1);
    return values_[is_array_ ? key : claim(key)];
  }

  // For a hot loop: where in `data()` each key's value lies, until a key is next added.
  const Key* places_of(std::span<const Key> keys) {
    if (!is_array_) make_room(keys.size());
    if (is_array_) return keys.data();
    if (places_.size() < keys.size()) places_.resize(keys.size());
    std::ranges::transform(keys, places_.begin(), [this](Key key) { return claim(key); });
    return places_.data();
  }
  Key place_of(Key key) const { return is_array_ ? key : find(key); }  // of one that was added
  T* data() { return values_.data(); }

  // Ends a task. The values of these keys are zero again, and any other may be.
  void clear(std::span<const Key> keys = {}) {
    if (is_array_) {
      for (const Key key : keys) values_[key] = 0;
      return;
    }
    for (const Key cell : std::span(used_).first(std::exchange(size_, 0))) {
      keys_[cell] = kVacant;
      values_[cell] = 0;
    }
  }

 private:
  static constexpr Key kVacant = ~Key{0};
  static constexpr std::size_t kLeastCells = 1 << 12;
  static constexpr std::size_t kCellsPerKey = 8;  // so the first probe is nearly always the last

  // The key's cell, or else a vacant one.
  Key find(Key key) const {
    Key cell = key * Key{0x9e3779b1} >> shift_;
    while (std::min(keys_[cell] ^ key, keys_[cell] ^ kVacant) != 0)
      [[unlikely]] cell = (cell + 1) & kVacant >> shift_;
    return cell;
  }

  // Whether the key is new cannot be predicted, so this does not branch on it.
  Key claim(Key key) {
    const Key cell = find(key);
    used_[size_] = cell;
    size_ += keys_[cell] == kVacant ? 1 : 0;
    keys_[cell] = key;
    return cell;
  }

  void make_room(std::size_t more) {
    if (size_ + more < used_.size()) [[likely]]
      return;
    const std::size_t cells = std::bit_ceil(kCellsPerKey * (size_ + more + 1));
    rebuild(cells * (sizeof(Key) + sizeof(T)) < bound_ * sizeof(T) ? cells : 0);
  }

  // With so many cells, or with none as an array. A lack of memory leaves it as it was.
  [[gnu::noinline]] void rebuild(std::size_t cells) {
    std::vector<Key> keys(cells, kVacant);
    std::vector<T> values(cells > 0 ? cells : bound_);
    Buffer<Key> used(cells / kCellsPerKey);
    keys_.swap(keys);
    values_.swap(values);
    used_.swap(used);
    is_array_ = cells == 0;
    shift_ = std::countl_zero(static_cast<Key>(cells - 1));
    for (const Key cell : std::span(used).first(std::exchange(size_, 0)))
      values_[is_array_ ? keys[cell] : claim(keys[cell])] = values[cell];
  }

  std::size_t bound_;
  bool is_array_ = true;
  int shift_ = 0;
  std::vector<T> values_;
  std::vector<Key> keys_;
  Buffer<Key> used_;  // the cells that hold a key
  std::size_t size_ = 0;
  Buffer<Key> places_;
};

}  // namespace moses
