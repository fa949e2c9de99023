// Graphs from a caller's arrays, which are checked first.
#include "moses/graph.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "graph/builder.h"

namespace moses {
namespace {

using Weights = std::optional<std::span<const double>>;

absl::Status out_of_range(absl::string_view what, NodeId node, std::size_t nodes) {
  return absl::InvalidArgumentError(
      absl::StrCat(what, " names node ", node, ", but the graph has ", nodes, " nodes"));
}

// The least i below n for which bad(i) holds, or n.
template <typename Bad>
std::size_t find_first(Pool& pool, std::size_t n, Bad bad) {
  const auto found = pool.gather<std::size_t>(n, Pool::kCheapGrain, [&](std::size_t i, auto& out) {
    if (out.empty() && bad(i)) out.push_back(i);
  });
  return found.empty() ? n : found.front();
}

// The checked copy of weights, if there are any, for so many of these things.
absl::StatusOr<Buffer<double>> copy_weights(Pool& pool, Weights weights, std::size_t count,
                                            absl::string_view thing) {
  if (!weights) return Buffer<double>();
  if (weights->size() != count) {
    return absl::InvalidArgumentError(
        absl::StrCat("there are ", weights->size(), " weights for ", count, " ", thing, "s"));
  }
  Buffer<double> copy(count);
  const std::size_t bad =
      find_first(pool, count, [&](std::size_t i) { return !is_weight(copy[i] = (*weights)[i]); });
  if (bad == count) return copy;
  return absl::InvalidArgumentError(absl::StrCat(thing, " ", bad, " has the weight ", copy[bad],
                                                 ", but a weight must be finite and not negative"));
}

absl::StatusOr<Graph> from_list(NodeId nodes, std::span<const Edge> edges, Weights weights,
                                int threads) {
  Pool pool(threads);
  absl::StatusOr<Buffer<double>> copied = copy_weights(pool, weights, edges.size(), "edge");
  if (!copied.ok()) return copied.status();
  const auto high_end = [&](std::size_t i) { return std::max(edges[i].u, edges[i].v); };
  const std::size_t bad =
      find_first(pool, edges.size(), [&](std::size_t i) { return high_end(i) >= nodes; });
  if (bad < edges.size()) return out_of_range(absl::StrCat("edge ", bad), high_end(bad), nodes);
  Buffer<Edge> copy(edges.size());
  pool.for_each(edges.size(), Pool::kCheapGrain, [&](std::size_t i) { copy[i] = edges[i]; });
  return build_graph(pool, nodes, {std::move(copy), *std::move(copied)}).graph;
}

absl::StatusOr<Graph> from_rows(std::span<const ArcId> offsets, std::span<const NodeId> heads,
                                Weights weights, int threads) {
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
  absl::StatusOr<Buffer<double>> copied = copy_weights(pool, weights, heads.size(), "head");
  if (!copied.ok()) return copied.status();

  Buffer<Edge> edges(heads.size());
  pool.for_blocks(heads.size(), Pool::kCheapGrain, [&](Block block) {
    auto tail =
        static_cast<NodeId>(std::ranges::upper_bound(offsets, block.begin) - offsets.begin() - 1);
    for (std::size_t i = block.begin; i < block.end; ++i) {
      while (offsets[tail + 1] <= i) ++tail;
      edges[i] = {tail, heads[i]};
    }
  });
  return build_graph(pool, static_cast<NodeId>(nodes), {std::move(edges), *std::move(copied)})
      .graph;
}

}  // namespace

absl::StatusOr<Graph> Graph::from_edges(NodeId nodes, std::span<const Edge> edges, int threads) {
  return from_list(nodes, edges, std::nullopt, threads);
}

absl::StatusOr<Graph> Graph::from_weighted_edges(NodeId nodes, std::span<const Edge> edges,
                                                 std::span<const double> weights, int threads) {
  return from_list(nodes, edges, weights, threads);
}

absl::StatusOr<Graph> Graph::copy_csr(std::span<const ArcId> offsets, std::span<const NodeId> heads,
                                      int threads) {
  return from_rows(offsets, heads, std::nullopt, threads);
}

absl::StatusOr<Graph> Graph::copy_weighted_csr(std::span<const ArcId> offsets,
                                               std::span<const NodeId> heads,
                                               std::span<const double> weights, int threads) {
  return from_rows(offsets, heads, weights, threads);
}

}  // namespace moses
