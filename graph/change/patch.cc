// A batch becomes two small graphs on the same nodes, and each row is merged with theirs.
#include "graph/change/patch.h"

#include <algorithm>
#include <span>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "graph/builder.h"
#include "graph/csr.h"
#include "graph/runtime/runs.h"

namespace moses {
namespace {

template <typename... Words>
absl::Status refusal(const Words&... words) {
  return absl::InvalidArgumentError(absl::StrCat("the batch is refused: ", words...));
}

std::string name_of(const Labels& labels, NodeId v) {
  return v < labels.size() ? std::string(labels[v]) : absl::StrCat(v);
}

absl::Status check_nodes(const LabelledGraph& input, const Batch& batch) {
  const NodeId nodes = input.graph.num_nodes();
  if (batch.new_nodes >= Renumbering::kGone - nodes)
    return refusal("the nodes would be too many for 32-bit ids");
  const bool needs_labels = nodes > 0 ? input.labels.size() > 0 : !batch.new_labels.empty();
  if (const NodeId due = needs_labels ? batch.new_nodes : 0; batch.new_labels.size() != due)
    return refusal("it has ", batch.new_labels.size(), " new labels, but needs ", due);
  for (const auto [u, v] : batch.added) {
    if (std::max(u, v) >= nodes + batch.new_nodes) {
      return refusal("it adds an edge to node ", std::max(u, v),
                     ", but with its new ones there are ", nodes + batch.new_nodes, " nodes");
    }
  }
  for (const NodeId v : batch.removed_nodes) {
    if (v >= nodes) return refusal("it removes node ", v, ", but there are ", nodes, " nodes");
  }
  for (const auto [u, v] : batch.removed) {
    if (std::max(u, v) >= nodes ||
        (u != v && !std::ranges::binary_search(input.graph.neighbors(u), v))) {
      return refusal("it removes the edge from ", name_of(input.labels, u), " to ",
                     name_of(input.labels, v), ", which is not in the graph");
    }
  }
  return absl::OkStatus();
}

absl::Status check_weights(const Graph& graph, const Batch& batch) {
  const bool is_weighted = graph.num_edges() > 0 ? graph.has_weights() : !batch.weights.empty();
  if (!is_weighted && !batch.weights.empty())
    return refusal("it has weights, but the graph has none");
  if (is_weighted && batch.weights.size() != batch.added.size()) {
    return refusal("the graph has weights, but there are ", batch.weights.size(), " for the ",
                   batch.added.size(), " added edges");
  }
  const auto bad = std::ranges::find_if_not(batch.weights, is_weight);
  if (bad == batch.weights.end()) return absl::OkStatus();
  return refusal("added edge ", bad - batch.weights.begin(), " has the weight ", *bad,
                 ", but a weight must be finite and not negative");
}

absl::StatusOr<Renumbering> close_gaps(Pool& pool, NodeId nodes, const Batch& batch) {
  if (!batch.closes_gaps || batch.removed_nodes.empty()) return Renumbering();
  Buffer<NodeId> ids = pool.filled<NodeId>(nodes, 1);
  for (const NodeId v : batch.removed_nodes) ids[v] = 0;
  for (const auto [u, v] : batch.added) {
    if (ids[u] == 0 || ids[v] == 0) return refusal("it adds an edge to a node that it removes");
  }
  pool.exclusive_scan(std::span(ids));
  for (const NodeId v : batch.removed_nodes) ids[v] = Renumbering::kGone;
  return Renumbering(std::move(ids));
}

Graph removed_edges(Pool& pool, NodeId nodes, const Graph& graph, const Batch& batch) {
  Buffer<Edge> edges(batch.removed.begin(), batch.removed.end());
  std::vector<bool> is_listed(batch.removed_nodes.empty() ? 0 : nodes);
  for (const NodeId u : batch.removed_nodes) {
    if (is_listed[u]) continue;
    is_listed[u] = true;
    for (const NodeId v : graph.neighbors(u)) edges.push_back({u, v});
  }
  return build_graph(pool, nodes, std::move(edges)).graph;
}

// Calls visit(head, weight) for each arc that u will have, in order.
template <typename Visit>
void merge_rows(const Graph& graph, const Graph& removed, const Graph& added, NodeId u,
                Visit&& visit) {
  ArcId gone = removed.first_arc(u);
  ArcId next = added.first_arc(u);
  const auto add_below = [&](NodeId bound) {
    for (; next < added.first_arc(u + 1) && added.head(next) < bound; ++next)
      visit(added.head(next), added.weight(next));
  };
  const auto has = [u](const Graph& some, ArcId arc, NodeId v) {
    return arc < some.first_arc(u + 1) && some.head(arc) == v;
  };
  for (ArcId arc = graph.first_arc(std::min(u, graph.num_nodes()));
       u < graph.num_nodes() && arc < graph.first_arc(u + 1); ++arc) {
    const NodeId v = graph.head(arc);
    add_below(v);
    if (has(removed, gone, v)) {
      ++gone;
    } else if (!has(added, next, v)) {
      visit(v, graph.weight(arc));
    }
  }
  add_below(Renumbering::kGone);
}

Graph merge(Pool& pool, const Graph& graph, const Graph& removed, const Graph& added,
            const Renumbering& ids) {
  const auto is_kept = [&](NodeId u) { return ids[u] != Renumbering::kGone; };
  const auto is_untouched = [&](NodeId u) {
    return u < graph.num_nodes() && is_kept(u) && removed.degree(u) + added.degree(u) == 0;
  };
  Csr csr;
  csr.offsets =
      pool.filled<ArcId>(pool.sum<ArcId>(added.num_nodes(), Pool::kCheapGrain, is_kept) + 1, 0);
  pool.for_each(added.num_nodes(), 512, [&](NodeId u) {
    if (!is_kept(u)) return;
    ArcId& degree = csr.offsets[ids[u]];
    if (is_untouched(u)) {
      degree = graph.degree(u);
    } else {
      merge_rows(graph, removed, added, u, [&](NodeId /*v*/, double /*weight*/) { ++degree; });
    }
  });
  csr.heads.resize(pool.exclusive_scan(std::span(csr.offsets)));
  Buffer<double> weights(graph.has_weights() || added.has_weights() ? csr.heads.size() : 0);
  const auto fill_row = [&](NodeId u) {
    if (!is_kept(u)) return;
    ArcId arc = csr.offsets[ids[u]];
    merge_rows(graph, removed, added, u, [&](NodeId v, double weight) {
      if (!weights.empty()) weights[arc] = weight;
      csr.heads[arc++] = ids[v];
    });
  };
  const auto copy_rows = [&](NodeId first, NodeId end) {
    ArcId to = csr.offsets[ids[first]];
    for (ArcId arc = graph.first_arc(first); arc < graph.first_arc(end); ++arc, ++to) {
      if (!weights.empty()) weights[to] = graph.weight(arc);
      csr.heads[to] = ids[graph.head(arc)];
    }
  };
  split_by_touch(pool, added.num_nodes(), is_untouched, copy_rows, fill_row);
  return Csr::with_weights(std::move(csr).freeze(), std::move(weights));
}

Labels relabel(const Labels& labels, const Batch& batch, const Renumbering& ids) {
  Labels kept;
  if (!batch.closes_gaps || batch.removed_nodes.empty()) kept = labels;
  for (NodeId v = kept.size(); v < labels.size(); ++v) {
    if (ids[v] != Renumbering::kGone) kept.push_back(labels[v]);
  }
  for (const std::string& label : batch.new_labels) kept.push_back(label);
  return kept;
}

}  // namespace

absl::StatusOr<PatchedGraph> patch(Pool& pool, const LabelledGraph& input, const Batch& batch,
                                   bool keeps_weights) {
  absl::Status status = check_nodes(input, batch);
  if (keeps_weights) status.Update(check_weights(input.graph, batch));
  if (!status.ok()) return status;
  const NodeId nodes = input.graph.num_nodes() + batch.new_nodes;
  absl::StatusOr<Renumbering> ids = close_gaps(pool, nodes, batch);
  if (!ids.ok()) return ids.status();

  EdgeList list(Buffer<Edge>(batch.added.begin(), batch.added.end()));
  if (keeps_weights) list.weights.assign(batch.weights.begin(), batch.weights.end());
  const Graph added = build_graph(pool, nodes, std::move(list)).graph;
  const Graph removed = removed_edges(pool, nodes, input.graph, batch);
  LabelledGraph patched = {merge(pool, input.graph, removed, added, *ids),
                           relabel(input.labels, batch, *ids)};
  return PatchedGraph{std::move(patched), *std::move(ids)};
}

}  // namespace moses
