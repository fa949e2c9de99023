// The faults are found in parallel and mended serially. With communities of bounded size their
// number does not grow with the graph.
#include "graph/generate/rewire.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "graph/runtime/hash_table.h"
#include "graph/runtime/pages.h"
#include "graph/runtime/random.h"
#include "graph/runtime/sort.h"

namespace moses::generator {
namespace {

constexpr int kTriesPerFault = 200;

// How many edges join each pair: a sorted snapshot, and exact counts for the pairs touched since.
class Multiplicities {
 public:
  Multiplicities(Pool& pool, NodeId nodes, const Buffer<Edge>& edges)
      : bits_(static_cast<int>(std::bit_width(nodes))), sorted_(edges.size()) {
    pool.for_each(edges.size(), Pool::kCheapGrain,
                  [&](std::size_t i) { sorted_[i] = key(edges[i]); });
    Buffer<std::uint64_t> spare(edges.size());
    radix_sort(pool, sorted_, spare, 2 * bits_, [](std::uint64_t pair) { return pair; });
    discard(pool, spare);
    const Buffer<std::uint64_t> repeats =
        pool.gather<std::uint64_t>(edges.size(), Pool::kCheapGrain, [&](std::size_t i, auto& out) {
          if (i > 0 && sorted_[i] == sorted_[i - 1]) out.push_back(sorted_[i]);
        });
    for (const std::uint64_t pair : repeats) ++counts_.try_emplace(pair, 1).first->second;
  }

  bool repeated(Edge e) const {
    const auto found = counts_.find(key(e));
    return found != counts_.end() && found->second > 1;
  }

  int of(Edge e) const {
    const auto found = counts_.find(key(e));
    if (found != counts_.end()) return found->second;
    return std::ranges::binary_search(sorted_, key(e)) ? 1 : 0;
  }

  void replace(Edge& edge, Edge by) {
    add(std::exchange(edge, by), -1);
    add(by, 1);
  }

 private:
  std::uint64_t key(Edge e) const {
    return std::uint64_t{std::min(e.u, e.v)} << bits_ | std::max(e.u, e.v);
  }
  void add(Edge e, int change) {
    const int count = of(e) + change;
    counts_[key(e)] = count;
  }

  int bits_;
  Buffer<std::uint64_t> sorted_;
  HashMap<std::uint64_t, int> counts_;
};

Edge either_way(Edge e, Random& random) { return random.below(2) == 0 ? e : Edge{e.v, e.u}; }

}  // namespace

std::size_t rewire(Pool& pool, NodeId nodes, Buffer<Edge>& edges,
                   std::span<const std::size_t> starts, absl::FunctionRef<bool(Edge)> barred,
                   std::size_t max_lost, std::uint64_t seed) {
  Multiplicities multiplicities(pool, nodes, edges);
  const auto allowed = [&](Edge e) { return e.u != e.v && !barred(e); };
  const auto faulty = [&](Edge e) { return !allowed(e) || multiplicities.repeated(e); };
  const Buffer<std::size_t> faults =
      pool.gather<std::size_t>(edges.size(), Pool::kCheapGrain, [&](std::size_t i, auto& out) {
        if (faulty(edges[i])) out.push_back(i);
      });

  // A trade makes one sound edge, and leaves the other two ends to the faulty one. So the fault
  // wanders until its ends suit each other, which works even where free pairs are scarce.
  Random random(seed);
  const auto mend = [&](std::size_t i) {
    const auto group_end = std::ranges::upper_bound(starts, i);
    const std::span group(edges.data() + group_end[-1], edges.data() + *group_end);
    for (int tries = 0; tries < kTriesPerFault && faulty(edges[i]); ++tries) {
      Edge& partner = group[random.below(group.size())];
      const Edge a = either_way(edges[i], random);
      const Edge b = either_way(partner, random);
      const Edge sound{a.u, b.u};
      if (&partner == &edges[i] || !allowed(sound) || multiplicities.of(sound) > 0) continue;
      multiplicities.replace(partner, sound);
      multiplicities.replace(edges[i], {a.v, b.v});
    }
    return !faulty(edges[i]);
  };
  // A repeat that one group has no room to mend may yet be mended by the other that holds it.
  std::size_t failures = 0;
  for (const std::size_t i : faults) {
    if (!mend(i) && ++failures / 2 > max_lost) return failures / 2;
  }
  std::size_t lost = 0;
  for (const std::size_t i : faults) {
    if (!faulty(edges[i])) continue;
    multiplicities.replace(edges[i], {edges[i].u, edges[i].u});
    ++lost;
  }
  return lost;
}

}  // namespace moses::generator
