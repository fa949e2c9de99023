#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/parallel/proposal.h"

namespace moses {

// When each node's memberships last changed, counted in batches, so that a pass can skip whatever
// has been left alone since it last looked.
class Activity {
 public:
  using Time = std::uint32_t;  // zero is "never"

  // When each kind of check last looked at a community.
  struct Visits {
    std::array<Time, kRevisions> revised{};
    std::uint64_t connected = 0;  // the fingerprint with which it was last known to be
    bool is_safe = false;         // whether pruning found it worth far more than it costs
  };

  Activity(Pool& pool, NodeId nodes, std::size_t communities)
      : changed_(pool.filled<Time>(nodes, 1)), visits_(communities) {}

  Time now() const { return now_; }
  void tick() { ++now_; }

  // Safe on many threads at once.
  void note_node(NodeId v) { std::atomic_ref(changed_[v]).store(now_, std::memory_order_relaxed); }

  void make_room(std::size_t communities) { visits_.resize(communities); }

  bool changed_since(NodeId v, Time time) const { return changed_[v] > time; }

  // Whether at least so many of the nodes changed. Most answers are yes, and come early.
  bool have_changed(std::span<const NodeId> nodes, Time time, std::size_t enough) const {
    if (time == 0 || enough > nodes.size()) return enough <= nodes.size();
    std::size_t count = 0;
    for (auto v = nodes.rbegin(); v != nodes.rend() && count < enough; ++v)
      count += changed_[*v] > time ? 1 : 0;
    return count >= enough;
  }

  Visits& visits(CommunityId q) { return visits_[q]; }

 private:
  Time now_ = 1;
  Buffer<Time> changed_;
  std::vector<Visits> visits_;
};

}  // namespace moses
