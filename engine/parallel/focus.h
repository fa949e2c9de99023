// What an update searches again. Its draws depend on the change, so the next one draws others.
#pragma once

#include <cstdint>
#include <span>

#include "engine/layout/search_graph.h"
#include "engine/parallel/tuning.h"

namespace moses {

struct Difference;

class Focus {
 public:
  Focus(Pool& pool, const SearchGraph& graph, const Difference& difference,
        const Tuning::Updates& tuning, std::uint64_t seed);

  const Tuning::Updates& tuning() const { return tuning_; }
  std::uint64_t seed() const { return seed_; }
  // The added edges, and those of loose nodes, whose communities may not last.
  std::span<const ArcId> seeds() const { return seeds_; }

  bool is_empty() const { return share_ == 0; }
  bool is_slight() const { return share_ < tuning_.slight; }
  bool deserves_whole_search(bool has_no_community, double drift) const {
    return drift >= tuning_.upheaval || (!is_empty() && (has_no_community || is_small_));
  }

  double wear(NodeId v) const { return wear_[v]; }
  bool is_loose(NodeId v) const { return wear_[v] >= tuning_.loose_wear; }
  bool is_due(NodeId v) const { return is_drawn(v, wear_[v] / tuning_.node_wear); }

  struct Verdict {
    bool is_due = false;
    bool is_doubtful = false;
  };
  Verdict judge(std::span<const NodeId> members, std::uint64_t fingerprint) const;

 private:
  bool is_drawn(std::uint64_t ticket, double chance) const;

  Tuning::Updates tuning_;
  Buffer<float> wear_;
  Buffer<ArcId> seeds_;
  std::uint64_t seed_ = 0;
  double share_;  // of the edges
  bool is_small_;
};

}  // namespace moses
