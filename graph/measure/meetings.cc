#include "graph/measure/meetings.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <numeric>
#include <utility>

namespace moses {

// The square root bounds both the number of hubs and the walk from any other node.
MeetingIndex::MeetingIndex(Pool& pool, NodeId nodes, const Cover& cover)
    : memberships_(pool, nodes, cover),
      most_walked_(static_cast<std::size_t>(std::sqrt(memberships_.total()))),
      class_of_(cover.size()),
      classes_of_hub_(pool, nodes, find_peers(pool, cover)) {}

Cover MeetingIndex::find_peers(Pool& pool, const Cover& cover) {
  using Key = std::pair<NodeId, Community>;  // a community's size and hubs
  std::vector<Key> keys(cover.size());
  pool.for_each(cover.size(), 256, [&](std::size_t q) {
    keys[q].first = static_cast<NodeId>(cover[q].size());
    std::ranges::copy_if(cover[q], std::back_inserter(keys[q].second),
                         [&](NodeId v) { return is_hub(v); });
  });
  std::vector<std::uint32_t> order(cover.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater(), [&](std::uint32_t q) -> const Key& { return keys[q]; });
  Cover hubs_of_class;
  for (const std::uint32_t q : order) {
    auto& [size, hubs] = keys[q];
    if (classes_.empty() || classes_.back().size != size || hubs_of_class.back() != hubs) {
      classes_.push_back({size});
      hubs_of_class.push_back(std::move(hubs));
    }
    class_of_[q] = static_cast<std::uint32_t>(classes_.size() - 1);
    ++classes_.back().count;
  }
  return hubs_of_class;
}

MeetingIndex::Scratch MeetingIndex::make_scratch() const {
  return {.common = std::vector<NodeId>(class_of_.size()),
          .hubs = std::vector<NodeId>(classes_.size()),
          .seen = std::vector<std::size_t>(classes_.size())};
}

std::span<const Meeting> MeetingIndex::meetings(const Community& community,
                                                Scratch& scratch) const {
  auto& [common, hubs, seen, met, met_classes, found] = scratch;
  for (const NodeId v : community) {
    if (is_hub(v)) {
      for (const std::uint32_t k : classes_of_hub_[v]) {
        if (hubs[k]++ == 0) met_classes.push_back(k);
      }
    } else {
      for (const std::uint32_t q : memberships_[v]) {
        if (common[q]++ == 0) met.push_back(q);
      }
    }
  }
  for (std::uint32_t k = 0; k < classes_.size(); ++k) {
    if (2 * (community.size() + classes_[k].size) < memberships_.num_nodes()) break;
    if (hubs[k] == 0) met_classes.push_back(k);
  }

  found.clear();
  for (const std::uint32_t q : met) {
    const std::uint32_t k = class_of_[q];
    found.push_back({classes_[k].size, std::exchange(common[q], 0) + hubs[k]});
    ++seen[k];
  }
  for (const std::uint32_t k : met_classes) {
    if (seen[k] < classes_[k].count) found.push_back({classes_[k].size, hubs[k]});
    hubs[k] = 0;
  }
  for (const std::uint32_t q : met) seen[class_of_[q]] = 0;
  met.clear();
  met_classes.clear();
  return found;
}

}  // namespace moses
