// Degrees are drawn first and given to nodes after, the greatest first, each to a random node whose
// communities have room for it. So the need for room does not bend the distribution.
#include "graph/generate/lfr_degrees.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "graph/runtime/sort.h"

namespace moses::generator {
namespace {

struct Degree {
  NodeId inside;
  NodeId outside;
};

struct Room {
  NodeId node;
  NodeId neighbors;  // the most that it can have inside its communities
};

template <typename T>
void sort_descending(Pool& pool, Buffer<T>& items, NodeId T::*key) {
  const auto most = static_cast<NodeId>(items.size());
  Buffer<T> spare(items.size());
  radix_sort(pool, items, spare, static_cast<int>(std::bit_width(most)),
             [=](const T& item) { return most - item.*key; });
}

Buffer<Degree> draw_degrees(Pool& pool, NodeId nodes, const PowerLaw& law, double mu,
                            std::uint64_t seed) {
  Buffer<Degree> degrees(nodes);
  pool.for_each(nodes, Pool::kCheapGrain, [&](std::size_t i) {
    Random random(seed, i);
    const NodeId degree = law.draw(random);
    const auto outside = std::min(degree, static_cast<NodeId>(mu * degree + random.unit()));
    degrees[i] = {degree - outside, outside};
  });
  return degrees;
}

Buffer<Degree> give_to_nodes(Pool& pool, Buffer<Degree> degrees, const Cover& cover,
                             const Memberships& memberships, Random& random) {
  const std::size_t nodes = degrees.size();
  Buffer<Room> rooms(nodes);
  pool.for_each(nodes, Pool::kCheapGrain, [&](std::size_t index) {
    const auto v = static_cast<NodeId>(index);
    std::size_t neighbors = 0;
    for (const std::uint32_t q : memberships[v]) neighbors += cover[q].size() - 1;
    rooms[v] = {v, static_cast<NodeId>(std::min(neighbors, nodes))};
  });
  sort_descending(pool, rooms, &Room::neighbors);
  sort_descending(pool, degrees, &Degree::inside);
  // A shuffle in which step i picks only among the nodes with room, or else takes the roomiest.
  for (std::size_t i = 0, roomy = 0; i < nodes; ++i) {
    while (roomy < nodes && (roomy <= i || rooms[roomy].neighbors >= degrees[i].inside)) ++roomy;
    std::swap(rooms[i], rooms[i + random.below(roomy - i)]);
  }
  Buffer<Degree> of_node(nodes);
  pool.for_each(nodes, Pool::kCheapGrain,
                [&](std::size_t i) { of_node[rooms[i].node] = degrees[i]; });
  return of_node;
}

// Shares v's inside degree evenly among its communities. What a small one cannot take goes on to
// the larger ones.
void share_out(NodeId v, NodeId degree, std::vector<std::uint32_t>& communities, const Cover& cover,
               Random random, DegreePlan& plan) {
  std::ranges::sort(communities, {}, [&](auto q) { return std::pair(cover[q].size(), q); });
  std::size_t left = communities.size();
  for (const std::uint32_t q : communities) {
    const auto share = static_cast<NodeId>(
        std::min<std::uint64_t>(cover[q].size() - 1, (degree + random.below(left)) / left));
    plan.inside[q][std::ranges::lower_bound(cover[q], v) - cover[q].begin()] = share;
    degree -= share;
    --left;
  }
}

// Moves one stub of a member into the community or out of it, with equal chance so that the mixing
// stays as it is. With no mixing at all the stub is dropped.
void make_sum_even(const Community& members, std::vector<NodeId>& inside, Buffer<NodeId>& outside,
                   double mu, Random& random) {
  if (std::reduce(inside.begin(), inside.end()) % 2 == 0) return;
  const std::size_t size = members.size();
  const std::size_t first = random.below(size);
  const bool inwards = random.below(2) == 0;
  for (std::size_t step = 0; inwards && step < size; ++step) {
    const std::size_t i = (first + step) % size;
    if (inside[i] + 1 < size && outside[members[i]] > 0) {
      ++inside[i];
      --outside[members[i]];
      return;
    }
  }
  std::size_t i = first;
  while (inside[i] == 0) i = i + 1 < size ? i + 1 : 0;
  --inside[i];
  if (mu > 0) ++outside[members[i]];
}

}  // namespace

DegreePlan plan_degrees(Pool& pool, const Cover& cover, const Memberships& memberships,
                        const PowerLaw& law, double mu, Random& random) {
  const NodeId nodes = memberships.num_nodes();
  Buffer<Degree> degrees = draw_degrees(pool, nodes, law, mu, random.next());
  degrees = give_to_nodes(pool, std::move(degrees), cover, memberships, random);

  DegreePlan plan;
  plan.inside.resize(cover.size());
  plan.outside.resize(nodes);
  pool.for_each(cover.size(), 256, [&](std::size_t q) { plan.inside[q].resize(cover[q].size()); });
  PerWorker<std::vector<std::uint32_t>> scratch(pool);
  const std::uint64_t seed = random.next();
  plan.wanted_inside = pool.sum<std::uint64_t>(nodes, 1024, [&](std::size_t index, int worker) {
    const auto v = static_cast<NodeId>(index);
    scratch[worker].assign(memberships[v].begin(), memberships[v].end());
    share_out(v, degrees[v].inside, scratch[worker], cover, Random(seed, v), plan);
    plan.outside[v] = degrees[v].outside;
    return degrees[v].inside;
  });
  for (std::size_t q = 0; q < cover.size(); ++q) {
    make_sum_even(cover[q], plan.inside[q], plan.outside, mu, random);
  }
  return plan;
}

}  // namespace moses::generator
