#include "graph/measure/bridges.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "graph/runtime/tally.h"

namespace moses {
namespace {

// The i of v's strongest community that holds u too. It walks the shorter list, so a hub that is in
// thousands costs its neighbours only their own few.
std::optional<std::size_t> strongest_shared(const NodeView& view, std::span<const double> strengths,
                                            NodeId u, NodeId v) {
  const std::span<const std::uint32_t> near = view.communities(u);
  const std::span<const std::uint32_t> far = view.communities(v);
  const bool walks_far = far.size() <= near.size();
  const std::span<const std::uint32_t> walked = walks_far ? far : near;
  const std::span<const std::uint32_t> searched = walks_far ? near : far;
  std::optional<std::size_t> best;
  for (std::size_t step = 0; step < walked.size(); ++step) {
    const auto found = std::ranges::lower_bound(searched, walked[step]);
    if (found == searched.end() || *found != walked[step]) continue;
    const std::size_t i = walks_far ? step : found - searched.begin();
    if (!best || (!strengths.empty() && strengths[view.row(v, i)] > strengths[view.row(v, *best)]))
      best = i;
  }
  return best;
}

// What one community has in common with each later one.
struct Ties {
  NodeId shared = 0;
  ArcId edges = 0;
  double weight = 0;
};

class PairFinder {
 public:
  PairFinder(const Graph& graph, const Cover& cover, const Memberships& memberships)
      : graph_(graph), cover_(cover), memberships_(memberships), ties_(cover.size()) {}

  void find(std::uint32_t q, std::vector<CommunityPair>& out) {
    for (const NodeId u : cover_[q]) {
      for (const std::uint32_t r : later_than(q, u)) ++with(r).shared;
      for (ArcId arc = graph_.first_arc(u); arc < graph_.first_arc(u + 1); ++arc) {
        if (holds(q, graph_.head(arc))) continue;
        for (const std::uint32_t r : later_than(q, graph_.head(arc))) {
          if (holds(r, u)) continue;
          ++with(r).edges;
          ties_[r].weight += graph_.has_weights() ? graph_.weight(arc) : 1;
        }
      }
    }
    std::ranges::sort(met_);
    for (const std::uint32_t r : met_) {
      const Ties ties = std::exchange(ties_[r], {});
      out.push_back({q, r, ties.shared, ties.edges, ties.weight});
    }
    met_.clear();
  }

 private:
  bool holds(std::uint32_t q, NodeId v) const {
    return std::ranges::binary_search(memberships_[v], q);
  }

  std::span<const std::uint32_t> later_than(std::uint32_t q, NodeId v) const {
    const std::span<const std::uint32_t> own = memberships_[v];
    return {std::ranges::upper_bound(own, q), own.end()};
  }

  Ties& with(std::uint32_t r) {
    if (ties_[r].shared == 0 && ties_[r].edges == 0) met_.push_back(r);
    return ties_[r];
  }

  const Graph& graph_;
  const Cover& cover_;
  const Memberships& memberships_;
  std::vector<Ties> ties_;
  std::vector<std::uint32_t> met_;
};

}  // namespace

std::vector<double> bridging(Pool& pool, const Graph& graph, std::size_t communities,
                             const NodeView& view, std::span<const double> strengths) {
  Buffer<std::size_t> mains(graph.num_nodes());
  pool.for_each(graph.num_nodes(), Pool::kCheapGrain,
                [&](NodeId v) { mains[v] = view.main(v, strengths); });
  std::vector<double> all(graph.num_nodes());
  PerWorker<Tally<NodeId>> tallies(pool);
  pool.for_each(graph.num_nodes(), 256, [&](NodeId u, int worker) {
    Tally<NodeId>& tally = tallies[worker];
    tally.make_room(communities);
    for (const NodeId v : graph.neighbors(u)) {
      const std::span<const std::uint32_t> far = view.communities(v);
      if (far.empty()) continue;
      tally.add(
          far[far.size() == 1 ? 0 : strongest_shared(view, strengths, u, v).value_or(mains[v])], 1);
    }
    std::uint64_t edges = 0;
    std::uint64_t alike = 0;
    tally.drain([&](std::uint32_t /*q*/, std::uint64_t count) {
      edges += count;
      alike += count * count;
    });
    if (edges > 0)
      all[u] = static_cast<double>(edges * edges - alike) / static_cast<double>(edges * edges);
  });
  return all;
}

Buffer<CommunityPair> community_pairs(Pool& pool, const Graph& graph, const Cover& cover,
                                      const Memberships& memberships, std::size_t begin,
                                      std::size_t end) {
  PerWorker<PairFinder> finders(pool, [&] { return PairFinder(graph, cover, memberships); });
  return pool.gather<CommunityPair>(end - begin, 1, [&](std::size_t i, auto& out, int worker) {
    finders[worker].find(static_cast<std::uint32_t>(begin + i), out);
  });
}

}  // namespace moses
