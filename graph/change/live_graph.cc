#include "graph/change/live_graph.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <functional>
#include <iterator>
#include <utility>

#include "graph/csr.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

std::uint32_t bucket_of(std::string_view label) {
  constexpr std::uint32_t kBuckets = 1 << 16;
  return std::hash<std::string_view>()(label) % kBuckets;
}

// Its place among the sorted nodes, or else their number.
std::size_t place_in(std::span<const NodeId> sorted, NodeId v) {
  const auto at = std::ranges::lower_bound(sorted, v);
  return at != sorted.end() && *at == v ? at - sorted.begin() : sorted.size();
}

}  // namespace

LiveGraph::LiveGraph(Pool& pool, std::shared_ptr<const Compact> compact)
    : base_(std::move(compact)),
      index_(std::make_shared<const Once<Index>>()),
      gone_(std::make_shared<const std::vector<NodeId>>()),
      slots_(base_->input.graph.num_nodes()),
      linked_(pool.sum<NodeId>(slots_, Pool::kCheapGrain,
                               [&](NodeId v) { return base_->input.graph.degree(v) > 0 ? 1 : 0; })),
      edges_(base_->input.graph.num_edges()),
      has_weights_(base_->input.graph.has_weights()),
      has_labels_(base_->input.labels.size() > 0) {}

LiveGraph LiveGraph::after(Pool& pool, const Edit& edit) const {
  if (edit.changes.empty() && edit.new_nodes == 0 && edit.gone.empty()) return *this;
  LiveGraph next = *this;
  next.is_compact_ = false;
  next.has_weights_ = edit.has_weights;
  next.add_labels(edit);
  next.slots_ += edit.new_nodes;
  next.set_rows(pool, edit);
  if (!edit.gone.empty()) {
    auto gone = std::make_shared<std::vector<NodeId>>();
    std::ranges::merge(*gone_, edit.gone, std::back_inserter(*gone));
    next.gone_ = std::move(gone);
  }
  return next;
}

void LiveGraph::add_labels(const Edit& edit) {
  if (num_nodes() == 0) has_labels_ = !edit.new_labels.empty();
  for (NodeId slot = slots_; const std::string& label : edit.new_labels) {
    const std::vector<NodeId>* const known = slots_by_hash_.find(bucket_of(label));
    std::vector<NodeId> bucket = known != nullptr ? *known : std::vector<NodeId>();
    bucket.push_back(slot);
    slots_by_hash_.set(bucket_of(label), std::move(bucket));
    labels_.set(slot++, label);
  }
}

void LiveGraph::set_rows(Pool& pool, const Edit& edit) {
  // Sorted by their tails alone, the arcs that lead down come before those that lead up.
  const std::size_t changes = edit.changes.size();
  Buffer<Arc> arcs(2 * changes);
  pool.for_each(changes, Pool::kCheapGrain, [&](std::size_t i) {
    const auto& [ends, before, after] = edit.changes[i];
    arcs[i] = {{ends.v, ends.u}, {reversed(after.ways), after.weight}};
    arcs[changes + i] = {ends, after};
  });
  Buffer<Arc> spare(arcs.size());
  radix_sort(pool, arcs, spare, static_cast<int>(std::bit_width(slots_)),
             [](const Arc& arc) { return arc.ends.u; });

  using NewRow = std::pair<NodeId, OwnRow>;
  Buffer<NewRow> rows = pool.gather<NewRow>(arcs.size(), 256, [&](std::size_t i, auto& out) {
    const NodeId u = arcs[i].ends.u;
    if (i > 0 && arcs[i - 1].ends.u == u) return;
    std::size_t end = i;
    while (end < arcs.size() && arcs[end].ends.u == u) ++end;
    out.emplace_back(u, merged(std::span(arcs).subspan(i, end - i)));
  });
  ArcId all_arcs = 2 * edges_;
  for (auto& [u, own] : rows) {
    const NodeId before = degree(u);
    linked_ += (own.heads.empty() ? 0 : 1) - (before == 0 ? 0 : 1);
    all_arcs += own.heads.size() - before;
    rows_.set(u, std::move(own));
  }
  edges_ = all_arcs / 2;
}

// The row of the arcs' tail, with their ties in the place of its own.
LiveGraph::OwnRow LiveGraph::merged(std::span<const Arc> arcs) const {
  const Row old = row(arcs.front().ends.u);
  OwnRow own;
  own.heads.reserve(old.heads.size() + arcs.size());
  const auto append = [&](NodeId v, Tie tie) {
    own.heads.push_back(v);
    if (has_weights_) own.weights.push_back(tie.weight);
    if (is_directed()) own.ways.push_back(tie.ways);
  };
  std::size_t i = 0;
  for (const auto& [ends, tie] : arcs) {
    for (; i < old.heads.size() && old.heads[i] < ends.v; ++i) append(old.heads[i], old.tie(i));
    if (i < old.heads.size() && old.heads[i] == ends.v) ++i;
    if (tie.is_edge()) append(ends.v, tie);
  }
  for (; i < old.heads.size(); ++i) append(old.heads[i], old.tie(i));
  return own;
}

Renumbering LiveGraph::renumbering(Pool& pool) const {
  if (gone_->empty()) return {};
  Buffer<NodeId> ids = pool.filled<NodeId>(slots_, 1);
  for (const NodeId slot : *gone_) ids[slot] = 0;
  pool.exclusive_scan(std::span(ids));
  for (const NodeId slot : *gone_) ids[slot] = Renumbering::kGone;
  return Renumbering(std::move(ids));
}

std::shared_ptr<const LiveGraph::Compact> LiveGraph::compact(Pool& pool) const {
  if (is_compact_) return base_;
  constexpr std::size_t kRowsPerTask = 512;
  const Renumbering ids = renumbering(pool);
  Csr csr = {pool.filled<ArcId>(num_nodes() + ArcId{1}, 0), {}};
  pool.for_each(slots_, 8 * kRowsPerTask, [&](NodeId u) {
    if (ids[u] != Renumbering::kGone) csr.offsets[ids[u]] = degree(u);
  });
  csr.heads.resize(pool.exclusive_scan(std::span(csr.offsets)));
  Buffer<double> weights(has_weights_ ? csr.heads.size() : 0);
  Compact next;
  if (is_directed()) next.ways.emplace(csr.heads.size());
  pool.for_each(slots_, kRowsPerTask, [&](NodeId u) {
    const Row own = row(u);
    if (own.heads.empty()) return;
    const ArcId first = csr.offsets[ids[u]];
    std::ranges::transform(own.heads, &csr.heads[first], [&](NodeId v) { return ids[v]; });
    if (has_weights_) std::copy_n(own.weights, own.heads.size(), &weights[first]);
    if (next.ways) std::copy_n(own.ways, own.heads.size(), &(*next.ways)[first]);
  });
  next.input.graph = Csr::with_weights(std::move(csr).freeze(), std::move(weights));

  Labels& labels = next.input.labels;
  if (gone_->empty()) labels = base_->input.labels;
  for (NodeId u = labels.size(); has_labels_ && u < slots_; ++u) {
    if (ids[u] != Renumbering::kGone) labels.push_back(label(u));
  }
  return std::make_shared<const Compact>(std::move(next));
}

NodeId LiveGraph::slot_of(NodeId id) const {
  // Below the ith slot that is gone, there are that slot less i nodes.
  const auto below = std::ranges::partition_point(*gone_, [&](const NodeId& slot) {
    return slot - static_cast<NodeId>(&slot - gone_->data()) <= id;
  });
  return id + static_cast<NodeId>(below - gone_->begin());
}

NodeId LiveGraph::id_of(NodeId slot) const {
  const auto at = std::ranges::lower_bound(*gone_, slot);
  if (at != gone_->end() && *at == slot) return Renumbering::kGone;
  return slot - static_cast<NodeId>(at - gone_->begin());
}

LiveGraph::Row LiveGraph::row(NodeId slot) const {
  if (const OwnRow* const own = rows_.find(slot)) {
    return {own->heads, own->weights.empty() ? nullptr : own->weights.data(),
            own->ways.empty() ? nullptr : own->ways.data()};
  }
  const Graph& graph = base_->input.graph;
  if (slot >= graph.num_nodes()) return {};
  const ArcId first = graph.first_arc(slot);
  return {graph.neighbors(slot), graph.has_weights() ? Csr::weights_of(graph) + first : nullptr,
          base_->ways ? base_->ways->data() + first : nullptr};
}

Tie LiveGraph::tie(NodeId u, NodeId v) const {
  const Row own = row(u);
  const std::size_t i = place_in(own.heads, v);
  return i < own.heads.size() ? own.tie(i) : Tie();
}

bool LiveGraph::has_arc(Edge ids) const {
  return std::max(ids.u, ids.v) < num_nodes() &&
         (tie(slot_of(ids.u), slot_of(ids.v)).ways & kOut) != 0;
}

std::optional<NodeId> LiveGraph::find(std::string_view text) const {
  const Index& known = index_->get([&labels = base_->input.labels] {
    Index index(labels.size());
    for (NodeId v = 0; v < labels.size(); ++v) index.try_emplace(labels[v], v);
    return index;
  });
  const auto found = known.find(text);
  if (found != known.end() && id_of(found->second) != Renumbering::kGone) return found->second;
  if (const std::vector<NodeId>* const bucket = slots_by_hash_.find(bucket_of(text))) {
    for (const NodeId slot : *bucket) {
      if (label(slot) == text && id_of(slot) != Renumbering::kGone) return slot;
    }
  }
  return std::nullopt;
}

std::string_view LiveGraph::label(NodeId slot) const {
  if (slot < base_->input.labels.size()) return base_->input.labels[slot];
  const std::string* const own = labels_.find(slot);
  return own != nullptr ? *own : std::string_view();
}

Buffer<Ways> ways_among(Pool& pool, const Graph& graph, std::span<const Edge> arcs) {
  Buffer<Ways> ways = pool.filled<Ways>(graph.num_arcs(), 0);
  const auto add = [&](NodeId u, NodeId v, Ways way) {
    const std::size_t i = place_in(graph.neighbors(u), v);
    if (i < graph.degree(u))
      std::atomic_ref(ways[graph.first_arc(u) + i]).fetch_or(way, std::memory_order_relaxed);
  };
  pool.for_each(arcs.size(), 1024, [&](std::size_t i) {
    add(arcs[i].u, arcs[i].v, kOut);
    add(arcs[i].v, arcs[i].u, kIn);
  });
  pool.for_each(ways.size(), Pool::kCheapGrain,
                [&](ArcId arc) { ways[arc] = ways[arc] == 0 ? kBothWays : ways[arc]; });
  return ways;
}

}  // namespace moses
