// Builds a CSR graph by sorting. The edges, as (low, high) pairs in order, are the upper halves of
// the rows; sorted again by their high ends they are the lower halves. Every task is a slice of
// edges, so a hub costs nothing extra, and no counter is shared.
#include "graph/builder.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "graph/csr.h"
#include "graph/runtime/pages.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

constexpr std::size_t kGrain = Pool::kCheapGrain;

// Copies the sorted `edges` to `kept`, but for loops and repeats.
Dropped simplify(Pool& pool, const Buffer<Edge>& edges, Buffer<Edge>& kept) {
  const auto keeps = [&](std::size_t i) {
    return edges[i].u != edges[i].v && (i == 0 || edges[i] != edges[i - 1]);
  };
  std::vector<std::size_t> starts(Pool::count_blocks(edges.size(), kGrain));
  pool.for_blocks(edges.size(), kGrain, [&](Block block) {
    std::size_t count = 0;
    for (std::size_t i = block.begin; i < block.end; ++i) count += keeps(i);
    starts[block.index] = count;
  });
  kept.resize(pool.exclusive_scan(std::span(starts)));
  pool.for_blocks(edges.size(), kGrain, [&](Block block) {
    Edge* out = kept.data() + starts[block.index];
    for (std::size_t i = block.begin; i < block.end; ++i) {
      if (keeps(i)) *out++ = edges[i];
    }
  });
  const auto loops = pool.sum<ArcId>(edges.size(), kGrain,
                                     [&](std::size_t i) { return edges[i].u == edges[i].v; });
  return {.repeats = edges.size() - kept.size() - loops, .loops = loops};
}

// For each node up to and including `nodes`, how many of the edges have a smaller `end`.
Buffer<ArcId> row_starts(Pool& pool, NodeId nodes, const Buffer<Edge>& sorted, NodeId Edge::*end) {
  Buffer<ArcId> starts = pool.filled<ArcId>(std::size_t{nodes} + 1, sorted.size());
  pool.for_each(sorted.size(), kGrain, [&](std::size_t i) {
    for (NodeId v = i == 0 ? 0 : sorted[i - 1].*end + 1; v <= sorted[i].*end; ++v) starts[v] = i;
  });
  return starts;
}

absl::Status out_of_range(absl::string_view what, NodeId node, std::size_t nodes) {
  return absl::InvalidArgumentError(
      absl::StrCat(what, " names node ", node, ", but the graph has ", nodes, " nodes"));
}

// The least i below n for which bad(i) holds, or n.
template <typename Bad>
std::size_t find_first(Pool& pool, std::size_t n, Bad bad) {
  const auto found = pool.gather<std::size_t>(n, kGrain, [&](std::size_t i, auto& out) {
    if (out.empty() && bad(i)) out.push_back(i);
  });
  return found.empty() ? n : found.front();
}

}  // namespace

BuiltGraph build_graph(Pool& pool, NodeId nodes, Buffer<Edge> edges) {
  const int bits = static_cast<int>(std::bit_width(std::max<NodeId>(nodes, 1) - 1));
  const auto low_then_high = [bits](Edge e) { return std::uint64_t{e.u} << bits | e.v; };
  pool.for_each(edges.size(), kGrain, [&](std::size_t i) {
    const Edge e = edges[i];
    edges[i] = {std::min(e.u, e.v), std::max(e.u, e.v)};
  });
  const auto descents = pool.sum<std::size_t>(edges.size(), kGrain, [&](std::size_t i) {
    return i > 0 && low_then_high(edges[i]) < low_then_high(edges[i - 1]);
  });
  Buffer<Edge> upper(edges.size());
  if (descents > 0) radix_sort(pool, edges, upper, 2 * bits, low_then_high);
  const Dropped dropped = simplify(pool, edges, upper);

  const std::size_t count = upper.size();
  Buffer<Edge> lower = std::move(edges);
  drop_pages(pool, std::as_bytes(std::span(lower).subspan(count)));
  lower.resize(count);
  pool.for_each(count, kGrain, [&](std::size_t i) { lower[i] = upper[i]; });
  Buffer<Edge> spare(count);
  radix_sort(pool, lower, spare, bits, [](Edge e) { return e.v; });
  discard(pool, spare);

  Buffer<ArcId> upper_starts = row_starts(pool, nodes, upper, &Edge::u);
  Buffer<ArcId> lower_starts = row_starts(pool, nodes, lower, &Edge::v);
  Csr csr;
  csr.heads.resize(2 * count);
  pool.for_each(count, kGrain, [&](std::size_t i) {
    csr.heads[i + upper_starts[lower[i].v]] = lower[i].u;
    csr.heads[i + lower_starts[upper[i].u + 1]] = upper[i].v;
  });
  csr.offsets = std::move(upper_starts);
  pool.for_each(csr.offsets.size(), kGrain,
                [&](std::size_t v) { csr.offsets[v] += lower_starts[v]; });
  discard(pool, lower_starts);
  discard(pool, lower);
  discard(pool, upper);
  return {std::move(csr).freeze(), dropped};
}

absl::StatusOr<Graph> Graph::from_edges(NodeId nodes, std::span<const Edge> edges, int threads) {
  Pool pool(threads);
  const auto high_end = [&](std::size_t i) { return std::max(edges[i].u, edges[i].v); };
  const std::size_t bad =
      find_first(pool, edges.size(), [&](std::size_t i) { return high_end(i) >= nodes; });
  if (bad < edges.size()) return out_of_range(absl::StrCat("edge ", bad), high_end(bad), nodes);
  Buffer<Edge> copy(edges.size());
  pool.for_each(edges.size(), kGrain, [&](std::size_t i) { copy[i] = edges[i]; });
  return build_graph(pool, nodes, std::move(copy)).graph;
}

absl::StatusOr<Graph> Graph::copy_csr(std::span<const ArcId> offsets, std::span<const NodeId> heads,
                                      int threads) {
  if (offsets.empty() || offsets.front() != 0 || offsets.back() != heads.size()) {
    return absl::InvalidArgumentError(
        absl::StrCat("the offsets must run from 0 to the number of heads, ", heads.size()));
  }
  const std::size_t nodes = offsets.size() - 1;
  if (nodes > std::numeric_limits<NodeId>::max()) {
    return absl::InvalidArgumentError(absl::StrCat(nodes, " nodes are too many for 32-bit ids"));
  }
  Pool pool(threads);
  const std::size_t row =
      find_first(pool, nodes, [&](std::size_t v) { return offsets[v] > offsets[v + 1]; });
  if (row < nodes) {
    return absl::InvalidArgumentError(absl::StrCat("the offsets decrease after node ", row));
  }
  const std::size_t arc =
      find_first(pool, heads.size(), [&](std::size_t i) { return heads[i] >= nodes; });
  if (arc < heads.size()) return out_of_range(absl::StrCat("head ", arc), heads[arc], nodes);

  Buffer<Edge> edges(heads.size());
  pool.for_blocks(heads.size(), kGrain, [&](Block block) {
    auto tail =
        static_cast<NodeId>(std::ranges::upper_bound(offsets, block.begin) - offsets.begin() - 1);
    for (std::size_t i = block.begin; i < block.end; ++i) {
      while (offsets[tail + 1] <= i) ++tail;
      edges[i] = {tail, heads[i]};
    }
  });
  return build_graph(pool, static_cast<NodeId>(nodes), std::move(edges)).graph;
}

}  // namespace moses
