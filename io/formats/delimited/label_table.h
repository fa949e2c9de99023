#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"
#include "moses/labels.h"

namespace moses {

// Gives each distinct label an id, from many threads at once. Which label gets which id is chance.
// Finding a known label writes nothing, so a hub is no bottleneck.
class LabelTable {
 public:
  LabelTable(Pool& pool, std::size_t expected);

  // Writes the id of each label, which is copied if it is new. False if the table must first grow.
  bool intern(std::span<const std::string_view> labels, std::span<NodeId> ids, int worker);

  // Between parallel loops only.
  std::size_t size() const { return size_; }
  void grow();
  Labels take_labels() &&;

 private:
  static constexpr NodeId kPending = ~NodeId{0};

  // The label's bytes follow it.
  struct Entry {
    std::atomic<NodeId> id;
    std::uint32_t size;

    std::string_view label() const { return {reinterpret_cast<const char*>(this + 1), size}; }
  };

  Entry* make_entry(std::string_view label, int worker);
  Entry*& slot_at(std::size_t hash) { return slots_[hash & (slots_.size() - 1)]; }
  std::optional<NodeId> intern(std::string_view label, std::size_t hash, int worker);

  Pool& pool_;
  Buffer<Entry*> slots_;  // open addressing, about half full at most
  std::vector<std::pmr::monotonic_buffer_resource> arenas_;  // one for each worker
  alignas(64) std::atomic<std::size_t> size_ = 0;
};

}  // namespace moses
