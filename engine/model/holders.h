#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "engine/layout/community_ids.h"

namespace moses {

// The loads that an edge of one node can have: one for each set of its communities, with a bit for
// each. If they all differ, a load tells which communities hold its edge, and that saves a look at
// the other end.
template <typename Load>
class Holders {
 public:
  static constexpr std::size_t kMostCommunities = 4;
  static constexpr std::size_t kMostSets = 1 << kMostCommunities;

  template <typename RateOf>
  Holders(std::span<const CommunityId> own, RateOf rate_of) {
    if (own.size() > kMostCommunities) return;
    loads_[sets_++] = 0;
    for (const CommunityId q : own) {
      const Load rate = rate_of(q);
      for (std::size_t set = 0; set < sets_; ++set) loads_[sets_ + set] = loads_[set] + rate;
      sets_ *= 2;
    }
  }

  bool can_be_told() const {
    bool differ = sets_ > 0;
    for (std::size_t set = 1; set < sets_; ++set) differ &= set_of(loads_[set]) == set;
    return differ;
  }

  std::size_t num_sets() const { return sets_; }
  Load load_of(std::size_t set) const { return loads_[set]; }

  // Without a branch on the load, which could not be predicted.
  std::size_t set_of(Load load) const {
    std::size_t found = 0;
    for (std::size_t set = 1; set < sets_; ++set) found |= set & -std::size_t{loads_[set] == load};
    return found;
  }

 private:
  std::array<Load, kMostSets> loads_;
  std::size_t sets_ = 0;
};

}  // namespace moses
