#include "engine/combine/vote.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "engine/layout/pieces.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

using Copy = Ballots::Copy;
using Id = Ballots::Id;

constexpr std::uint32_t kFree = std::numeric_limits<std::uint32_t>::max();

// Going down from the most typical, each free community takes the best free copy of every run.
// `takers` gets the place of each community's party.
std::vector<std::vector<Copy>> form_parties(Pool& pool, Ballots& ballots,
                                            std::vector<std::uint32_t>& takers) {
  std::vector<std::vector<Copy>> copies(ballots.size());
  std::vector<double> typicality(ballots.size());
  pool.for_each(ballots.size(), 16, [&](Id id, int worker) {
    copies[id] = ballots.copies_of(ballots[id], worker);
    for (const Copy copy : ballots.best_of(copies[id])) typicality[id] += copy.jaccard;
  });
  Buffer<Id> order(ballots.size());
  std::iota(order.begin(), order.end(), 0);
  merge_sort(pool, order, [&](Id p, Id q) {
    return typicality[p] != typicality[q] ? typicality[p] > typicality[q] : p < q;
  });

  std::vector<std::vector<Copy>> parties;
  takers.assign(ballots.size(), kFree);
  for (const Id id : order) {
    if (takers[id] != kFree) continue;
    std::vector<Copy> party =
        ballots.best_of(copies[id], [&](Id other) { return takers[other] == kFree; });
    for (const Copy copy : party) takers[copy.id] = parties.size();
    parties.push_back(std::move(party));
  }
  return parties;
}

// Those in at least half of the copies.
Community majority_of(const Ballots& ballots, std::span<const Copy> party, Tally<NodeId>& votes) {
  for (const Copy copy : party) {
    for (const NodeId v : ballots[copy.id]) votes.add(v, 1);
  }
  Community members;
  votes.drain([&](NodeId v, std::size_t count) {
    if (2 * count >= party.size()) members.push_back(v);
  });
  std::ranges::sort(members);
  return members;
}

void drop_repeats(Pool& pool, std::vector<Nominee>& nominees) {
  Buffer<std::uint32_t> order(nominees.size());
  std::iota(order.begin(), order.end(), 0);
  merge_sort(pool, order, [&](std::uint32_t p, std::uint32_t q) {
    return std::tie(nominees[p].members, p) < std::tie(nominees[q].members, q);
  });
  for (std::size_t i = order.size(); i > 1; --i) {
    Community& members = nominees[order[i - 1]].members;
    if (members == nominees[order[i - 2]].members) members.clear();
  }
  std::erase_if(nominees, [](const Nominee& each) { return each.members.size() < 2; });
}

}  // namespace

std::vector<Nominee> vote(Pool& pool, const SearchGraph& graph, Ballots& ballots) {
  std::vector<std::uint32_t> takers;
  const std::vector<std::vector<Copy>> parties = form_parties(pool, ballots, takers);
  std::vector<Nominee> nominees(parties.size());
  PerWorker<Tally<NodeId>> votes(pool);
  PerWorker<Pieces> pieces(pool, [&] { return Pieces(graph); });
  pool.for_each(parties.size(), 16, [&](std::size_t i, int worker) {
    votes[worker].make_room(graph.num_nodes());
    Community members = majority_of(ballots, parties[i], votes[worker]);
    if (Cover parts = pieces[worker].of(members); !parts.empty()) members = std::move(parts[0]);
    const std::vector<Copy> copies = ballots.best_of(ballots.copies_of(members, worker));
    const std::size_t own =
        std::ranges::count(copies, i, [&](Copy copy) { return takers[copy.id]; });
    nominees[i] = {std::move(members),
                   static_cast<double>(copies.size()) / static_cast<double>(ballots.runs()),
                   2 * own <= copies.size()};
  });
  drop_repeats(pool, nominees);
  return nominees;
}

std::vector<double> shares_of(const Ballots& ballots, std::span<const Copy> copies,
                              std::span<const NodeId> nodes) {
  std::vector<double> shares;
  for (const NodeId v : nodes) {
    const auto holders = std::ranges::count_if(
        copies, [&](Copy copy) { return std::ranges::binary_search(ballots[copy.id], v); });
    shares.push_back(static_cast<double>(holders) /
                     static_cast<double>(std::max<std::size_t>(copies.size(), 1)));
  }
  return shares;
}

}  // namespace moses
