#include "engine/layout/search_graph.h"

#include <array>
#include <numeric>
#include <utility>

#include "engine/model/portable_math.h"
#include "graph/csr.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

// Degrees are told apart by half-octaves. Within such a tier the caller's order stays, and with it
// whatever locality that has.
constexpr int kTierBits = 6;
using Tier = std::uint8_t;

Tier tier_of(NodeId degree) {
  constexpr NodeId kLowDegree = 8;  // lower ones cost too little to be worth parting
  degree = std::max(degree, kLowDegree);
  const int octave = static_cast<int>(std::bit_width(degree)) - 1;
  return static_cast<Tier>(2 * octave + (degree >> (octave - 1) & 1));
}

// Returns the tiers of all the graph's nodes.
Buffer<Tier> sort_by_tier(Pool& pool, const Graph& graph, Buffer<NodeId>& nodes) {
  Buffer<Tier> tiers(graph.num_nodes());
  pool.for_each(tiers.size(), Pool::kCheapGrain,
                [&](NodeId v) { tiers[v] = tier_of(graph.degree(v)); });
  Buffer<NodeId> spare(nodes.size());
  radix_sort(pool, nodes, spare, kTierBits, [&](NodeId v) { return tiers[v]; });
  return tiers;
}

// Writes a sorted row under its new ids, which rise with the tier and then with the old id.
void renumber_row(std::span<const NodeId> row, const NodeId* internals, const Tier* tiers,
                  NodeId* out) {
  constexpr std::size_t kShortRow = 16;
  if (row.size() <= kShortRow) {  // Each id's place is how many are lower, which takes no branch.
    std::array<NodeId, kShortRow> ids;
    ids.fill(SearchGraph::kIsolated);
    for (std::size_t i = 0; i < row.size(); ++i) ids[i] = internals[row[i]];
    for (std::size_t i = 0; i < row.size(); ++i) {
      NodeId place = 0;
      for (const NodeId other : ids) place += other < ids[i] ? 1 : 0;
      out[place] = ids[i];
    }
    return;
  }
  std::array<NodeId, 1 << kTierBits> next{};
  for (const NodeId v : row) ++next[tiers[v]];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), NodeId{0});
  for (const NodeId v : row) out[next[tiers[v]]++] = internals[v];
}

}  // namespace

SearchGraph::SearchGraph(Pool& pool, const Graph& graph, Order order, Reverses reverses)
    : graph_(graph), original_nodes_(graph.num_nodes()) {
  nodes_ = pool.sum<NodeId>(graph.num_nodes(), Pool::kCheapGrain,
                            [&](NodeId v) { return graph.degree(v) > 0 ? 1 : 0; });
  const auto squares = pool.sum<ArcId>(graph.num_nodes(), Pool::kCheapGrain, [&](NodeId v) {
    return ArcId{graph.degree(v)} * graph.degree(v);
  });
  const auto arcs = static_cast<double>(num_arcs());
  const auto is_skewed_by = [&](double factor) {
    return static_cast<double>(squares) * nodes_ > factor * arcs * arcs;
  };
  is_skewed_ = is_skewed_by(kSkewed);
  is_very_skewed_ = is_skewed_by(kVerySkewed);
  is_by_degree_ =
      order == Order::kQuickest && (reverses == Reverses::kListed ? is_skewed_ : is_very_skewed_);
  if (is_by_degree_ || graph.first_arc(nodes_) != graph.num_arcs()) renumber(pool);
  given_ = graph;
  offsets_ = Csr::offsets_of(graph_);
  lower_degrees_.resize(nodes_);
  for_each_node(pool, 16384, [&](NodeId u) { lower_degrees_[u] = rank_in(neighbors(u), u); });
  if (reverses == Reverses::kListed) {
    link_reverse_arcs(pool);
  } else {
    reverse_ranks_ = pool.filled(num_arcs(), kFarRank);
  }

  const double edges = arcs / 2;
  if (const double gaps = num_pairs() - edges; edges > 0 && gaps > 0) {
    random_log_likelihood_ =
        edges * portable::log(edges / num_pairs()) + gaps * portable::log(gaps / num_pairs());
  }
}

void SearchGraph::renumber(Pool& pool) {
  const Graph given = graph_;
  originals_ = pool.gather<NodeId>(original_nodes_, Pool::kCheapGrain, [&](NodeId v, auto& out) {
    if (given.degree(v) > 0) out.push_back(v);
  });
  const Buffer<Tier> tiers = is_by_degree_ ? sort_by_tier(pool, given, originals_) : Buffer<Tier>();

  internals_ = pool.filled<NodeId>(original_nodes_, kIsolated);
  Csr csr{Buffer<ArcId>(nodes_ + ArcId{1}), Buffer<NodeId>(num_arcs())};
  pool.for_each(nodes_, Pool::kCheapGrain, [&](NodeId v) {
    internals_[originals_[v]] = v;
    csr.offsets[v] = given.degree(originals_[v]);
  });
  csr.offsets[nodes_] = 0;
  pool.exclusive_scan(std::span(csr.offsets));
  if (is_by_degree_) {
    pool.for_each(original_nodes_, 256, [&](NodeId v) {
      if (given.degree(v) == 0) return;
      renumber_row(given.neighbors(v), internals_.data(), tiers.data(),
                   &csr.heads[csr.offsets[internals_[v]]]);
    });
  } else {  // Each arc keeps its place.
    pool.for_each(num_arcs(), Pool::kCheapGrain,
                  [&](ArcId arc) { csr.heads[arc] = internals_[given.head(arc)]; });
  }
  graph_ = std::move(csr).freeze();
}

// Arcs are in the order of their tails, so the nth arc into a node is the reverse of the nth in its
// row. Counting them reads no row at random. Each slice of the arcs has its own counts, and all of
// those take no more room than the ranks.
void SearchGraph::link_reverse_arcs(Pool& pool) {
  if (nodes_ == 0) return;
  const auto add = [](Rank a, Rank b) { return static_cast<Rank>(std::min<int>(a + b, kFarRank)); };
  const std::size_t slice = Pool::count_blocks(num_arcs(), num_arcs() / nodes_);
  const std::size_t grain = std::max<std::size_t>(slice, Pool::kCheapGrain);
  Buffer<Rank> counts(Pool::count_blocks(num_arcs(), grain) * nodes_);
  const NodeId* const heads = neighbors(0).data();
  reverse_ranks_.resize(num_arcs());
  pool.for_blocks(num_arcs(), grain, [&](Block block) {
    Rank* const own = &counts[block.index * nodes_];
    std::fill_n(own, nodes_, 0);
    for (ArcId arc = block.begin; arc < block.end; ++arc) own[heads[arc]] = add(own[heads[arc]], 1);
  });
  constexpr std::size_t kNodesPerTask = 1024;
  pool.for_blocks(nodes_, kNodesPerTask, [&](Block block) {
    std::array<Rank, kNodesPerTask> sums{};
    for (std::size_t first = block.begin; first < counts.size(); first += nodes_) {
      for (std::size_t i = 0; i < block.end - block.begin; ++i)
        counts[first + i] = std::exchange(sums[i], add(sums[i], counts[first + i]));
    }
  });
  pool.for_blocks(num_arcs(), grain, [&](Block block) {
    Rank* const own = &counts[block.index * nodes_];
    for (ArcId arc = block.begin; arc < block.end; ++arc)
      reverse_ranks_[arc] = std::exchange(own[heads[arc]], add(own[heads[arc]], 1));
  });
}

std::vector<NodeId> SearchGraph::originals(std::span<const NodeId> sorted) const {
  std::vector<NodeId> nodes(sorted.size());
  std::ranges::transform(sorted, nodes.begin(), [&](NodeId v) { return original(v); });
  ensure_sorted(nodes);
  return nodes;
}

NodeId SearchGraph::first_node_from(ArcId arc) const {
  NodeId low = 0;
  for (NodeId high = nodes_; low < high;) {
    const NodeId middle = low + (high - low) / 2;
    if (first_arc(middle) < arc) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

ArcId SearchGraph::find_reverse(ArcId arc) const {
  const NodeId tail = first_node_from(arc + 1) - 1;
  return first_arc(head(arc)) + rank_in(neighbors(head(arc)), tail);
}

}  // namespace moses
