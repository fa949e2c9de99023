#include "io/formats/delimited/label_table.h"

#include <algorithm>
#include <array>
#include <bit>
#include <new>
#include <thread>

#include "absl/hash/hash.h"
#include "graph/label_order.h"
#include "graph/runtime/pages.h"
#include "graph/runtime/prefetch.h"

namespace moses {
namespace {

// Finding a label is two cache misses, so those of this many overlap.
constexpr std::size_t kInFlight = 32;

std::size_t hash_of(std::string_view label) { return absl::Hash<std::string_view>()(label); }

}  // namespace

// Every worker may add a label just as the table becomes half full.
LabelTable::LabelTable(Pool& pool, std::size_t expected)
    : pool_(pool),
      slots_(pool.filled<Entry*>(
          std::bit_ceil(std::max(2 * expected, std::size_t{1024} + 4 * pool.threads())), nullptr)),
      arenas_(pool.threads()) {}

LabelTable::Entry* LabelTable::make_entry(std::string_view label, int worker) {
  void* const memory = arenas_[worker].allocate(sizeof(Entry) + label.size(), alignof(Entry));
  std::ranges::copy(label, static_cast<char*>(memory) + sizeof(Entry));
  return new (memory) Entry{kPending, static_cast<std::uint32_t>(label.size())};
}

bool LabelTable::intern(std::span<const std::string_view> labels, std::span<NodeId> ids,
                        int worker) {
  std::array<std::size_t, kInFlight> hashes;
  for (std::size_t first = 0; first < labels.size(); first += kInFlight) {
    const std::size_t count = std::min(kInFlight, labels.size() - first);
    for (std::size_t i = 0; i < count; ++i)
      prefetch_to_read(static_cast<void*>(&slot_at(hashes[i] = hash_of(labels[first + i]))));
    for (const std::size_t hash : std::span(hashes).first(count)) {
      for (const std::size_t at : {hash, hash + 1})
        prefetch_to_read(std::atomic_ref(slot_at(at)).load(std::memory_order_relaxed));
    }
    for (std::size_t i = 0; i < count; ++i) {
      const std::optional<NodeId> id = intern(labels[first + i], hashes[i], worker);
      if (!id) return false;
      ids[first + i] = *id;
    }
  }
  return true;
}

std::optional<NodeId> LabelTable::intern(std::string_view label, std::size_t hash, int worker) {
  Entry* mine = nullptr;
  for (std::size_t at = hash;; ++at) {
    const std::atomic_ref slot(slot_at(at));
    Entry* entry = slot.load(std::memory_order_acquire);
    if (entry == nullptr) {
      if (2 * size_.load(std::memory_order_relaxed) >= slots_.size()) return std::nullopt;
      if (mine == nullptr) mine = make_entry(label, worker);
      if (slot.compare_exchange_strong(entry, mine, std::memory_order_acq_rel)) {
        // Only the winner of a slot draws an id, so that the ids have no gaps.
        const auto id = static_cast<NodeId>(size_.fetch_add(1, std::memory_order_relaxed));
        mine->id.store(id, std::memory_order_relaxed);
        return id;
      }
    }
    if (entry->label() == label) {
      while (entry->id.load(std::memory_order_relaxed) == kPending) std::this_thread::yield();
      return entry->id.load(std::memory_order_relaxed);
    }
  }
}

void LabelTable::grow() {
  Buffer<Entry*> larger = pool_.filled<Entry*>(4 * slots_.size(), nullptr);
  pool_.for_each(slots_.size(), Pool::kCheapGrain / 4, [&](std::size_t i) {
    prefetch_to_read(slot_at(i + kInFlight));
    if (slots_[i] == nullptr) return;
    for (std::size_t at = hash_of(slots_[i]->label());; ++at) {
      Entry* vacant = nullptr;
      const std::atomic_ref slot(larger[at & (larger.size() - 1)]);
      if (slot.compare_exchange_strong(vacant, slots_[i], std::memory_order_relaxed)) return;
    }
  });
  slots_.swap(larger);
  discard(pool_, larger);
}

Labels LabelTable::take_labels() && {
  Buffer<const Entry*> by_id(size());
  pool_.for_each(slots_.size(), Pool::kCheapGrain, [&](std::size_t i) {
    prefetch_to_read(slot_at(i + kInFlight));
    if (slots_[i] != nullptr) by_id[slots_[i]->id] = slots_[i];
  });
  discard(pool_, slots_);
  Labels labels = pack_labels(pool_, size(), [&](std::size_t id) { return by_id[id]->label(); });
  discard(pool_, by_id);
  arenas_.clear();
  return labels;
}

}  // namespace moses
