#include "graph/measure/bridges.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "graph/runtime/sparse_array.h"
#include "graph/runtime/tally.h"

namespace moses {
namespace {

// Each node's communities, the strongest first. Equals keep the cover's order.
class Ranking {
 public:
  Ranking(Pool& pool, NodeId nodes, const NodeView& view, std::span<const double> strengths)
      : starts_(std::size_t{nodes} + 1) {
    pool.for_each(starts_.size(), Pool::kCheapGrain,
                  [&](std::size_t v) { starts_[v] = v < nodes ? view.communities(v).size() : 0; });
    ranked_.resize(pool.exclusive_scan(std::span(starts_)));
    pool.for_each(nodes, 1024, [&](NodeId v) {
      const std::span<const std::uint32_t> own = view.communities(v);
      const std::span places = std::span(ranked_).subspan(starts_[v], own.size());
      std::iota(places.begin(), places.end(), 0);
      if (!strengths.empty()) {
        std::ranges::sort(
            places, {}, [&](std::uint32_t i) { return std::pair(-strengths[view.row(v, i)], i); });
      }
      for (std::uint32_t& place : places) place = own[place];
    });
  }

  std::span<const std::uint32_t> operator[](NodeId v) const {
    return std::span(ranked_).subspan(starts_[v], starts_[v + 1] - starts_[v]);
  }

 private:
  Buffer<std::size_t> starts_;
  Buffer<std::uint32_t> ranked_;
};

// The strongest for v of those of its communities that are among `near`.
std::optional<std::uint32_t> look_up_shared(const NodeView& view, std::span<const double> strengths,
                                            std::span<const std::uint32_t> near, NodeId v) {
  const std::span<const std::uint32_t> far = view.communities(v);
  std::optional<std::size_t> best;
  for (const std::uint32_t q : near) {
    const std::size_t i = std::ranges::lower_bound(far, q) - far.begin();
    if (i == far.size() || far[i] != q) continue;
    if (!best || (!strengths.empty() && strengths[view.row(v, i)] > strengths[view.row(v, *best)]))
      best = i;
  }
  return best ? std::optional(far[*best]) : std::nullopt;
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
  const Ranking ranking(pool, graph.num_nodes(), view, strengths);
  std::vector<double> all(graph.num_nodes());
  PerWorker<Tally<NodeId>> tallies(pool);
  PerWorker<SparseArray<std::uint8_t>> marks(pool);
  pool.for_each(graph.num_nodes(), 256, [&](NodeId u, int worker) {
    Tally<NodeId>& tally = tallies[worker];
    tally.make_room(communities);
    const std::span<const std::uint32_t> near = view.communities(u);
    marks[worker].widen(communities);
    for (const std::uint32_t q : near) marks[worker].at(q) = 1;
    const auto is_near = marks[worker].reader();
    for (const NodeId v : graph.neighbors(u)) {
      const std::span<const std::uint32_t> far = ranking[v];
      if (far.empty()) continue;
      if (far.size() > kWalkedForEachOwn * (near.size() + 1)) {
        tally.add(look_up_shared(view, strengths, near, v).value_or(far.front()), 1);
      } else {
        const auto shared = std::ranges::find_if(far, is_near);
        tally.add(shared == far.end() ? far.front() : *shared, 1);
      }
    }
    marks[worker].clear(near);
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
