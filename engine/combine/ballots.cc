#include "engine/combine/ballots.h"

#include <algorithm>
#include <iterator>
#include <tuple>
#include <utility>

namespace moses {
namespace {

Cover in_one_list(std::vector<Cover> runs, std::vector<std::uint16_t>& run_of) {
  Cover all;
  for (std::size_t run = 0; run < runs.size(); ++run) {
    std::ranges::move(runs[run], std::back_inserter(all));
    run_of.resize(all.size(), static_cast<std::uint16_t>(run));
  }
  return all;
}

}  // namespace

Ballots::Ballots(Pool& pool, NodeId nodes, std::vector<Cover> runs, std::size_t hub_memberships)
    : runs_(runs.size()),
      hub_memberships_(hub_memberships * runs_),
      communities_(in_one_list(std::move(runs), run_of_)),
      index_(pool, nodes, communities_),
      tallies_(pool) {}

// A copy holds half of the members or more, so it is met even if nearly half are not asked for
// their communities. The busiest third are spared, and any hubs, and are then looked up in the few
// communities that can still be copies.
std::vector<Ballots::Copy> Ballots::copies_of(const Community& members, int worker) {
  const std::size_t size = members.size();
  if (size == 0) return {};
  Community busiest = members;
  std::ranges::sort(busiest, std::greater(), [&](NodeId v) { return index_[v].size(); });
  std::size_t spared = size / 3;
  while (spared < size / 2 && index_[busiest[spared]].size() > hub_memberships_) ++spared;
  spared = std::min(spared, (size - 1) / 2);

  Tally<NodeId>& shared = tallies_[worker];
  shared.make_room(communities_.size());
  for (const NodeId v : std::span(busiest).subspan(spared)) {
    for (const Id id : index_[v]) shared.add(id, 1);
  }
  std::vector<Copy> copies;
  shared.drain([&](Id id, std::size_t common) {
    const Community& other = communities_[id];
    const std::size_t both = size + other.size();
    for (std::size_t left = spared; left > 0 && 3 * (common + left) >= both; --left)
      common += std::ranges::binary_search(other, busiest[left - 1]) ? 1 : 0;
    if (3 * common >= both)
      copies.push_back({id, static_cast<double>(common) / static_cast<double>(both - common)});
  });
  std::ranges::sort(copies, {},
                    [&](Copy copy) { return std::tuple(run_of(copy.id), -copy.jaccard, copy.id); });
  return copies;
}

}  // namespace moses
