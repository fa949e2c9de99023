// A batch becomes a list of steps, each on one edge. Sorting brings those of an edge together.
#include "graph/change/edit.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <span>
#include <string>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "absl/strings/str_cat.h"
#include "graph/builder.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

template <typename... Words>
absl::Status refusal(const Words&... words) {
  return absl::InvalidArgumentError(absl::StrCat("the batch is refused: ", words...));
}

std::string name_of(const LiveGraph& graph, NodeId v) {
  const bool has_label = graph.has_labels() && v < graph.num_nodes();
  return has_label ? std::string(graph.label(graph.slot_of(v))) : absl::StrCat(v);
}

absl::Status check_nodes(const LiveGraph& graph, const Batch& batch) {
  const NodeId nodes = graph.num_nodes();
  if (batch.new_nodes >= Renumbering::kGone - graph.num_slots())
    return refusal("the nodes would be too many for 32-bit ids");
  const bool needs_labels = nodes > 0 ? graph.has_labels() : !batch.new_labels.empty();
  if (const NodeId due = needs_labels ? batch.new_nodes : 0; batch.new_labels.size() != due)
    return refusal("it has ", batch.new_labels.size(), " new labels, but needs ", due);
  for (const auto [u, v] : batch.added) {
    if (std::max(u, v) >= nodes + batch.new_nodes) {
      return refusal("it adds an edge to node ", std::max(u, v),
                     ", but with its new ones there are ", nodes + batch.new_nodes, " nodes");
    }
  }
  if (batch.missing_ok) return absl::OkStatus();
  for (const NodeId v : batch.removed_nodes) {
    if (v >= nodes) return refusal("it removes node ", v, ", but there are ", nodes, " nodes");
  }
  for (const Edge arc : batch.removed) {
    if (graph.has_arc(arc) || (arc.u == arc.v && arc.u < nodes)) continue;
    return refusal("it removes the edge from ", name_of(graph, arc.u), " to ",
                   name_of(graph, arc.v), ", which is not in the graph");
  }
  return absl::OkStatus();
}

absl::Status check_weights(const Batch& batch, bool is_weighted) {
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

absl::Status check_twins(const LiveGraph& graph, const Edit& edit) {
  HashSet<std::string_view> seen;
  for (const std::string& label : edit.new_labels) {
    const std::optional<NodeId> known = graph.find(label);
    if (!seen.insert(label).second || (known && !std::ranges::binary_search(edit.gone, *known)))
      return refusal("two nodes would have the label ", label);
  }
  return absl::OkStatus();
}

// Their slots, ascending.
std::vector<NodeId> removed_nodes(const LiveGraph& graph, const Batch& batch) {
  std::vector<NodeId> slots;
  for (const NodeId v : batch.removed_nodes) {
    if (v < graph.num_nodes()) slots.push_back(graph.slot_of(v));
  }
  sort_unique(slots);
  return slots;
}

std::vector<NodeId> without_returners(std::vector<NodeId> removed, const LiveGraph& graph,
                                      const Batch& batch) {
  if (removed.empty()) return removed;
  HashSet<NodeId> named;
  for (const auto [u, v] : batch.added) {
    for (const NodeId end : {u, v}) named.insert(graph.slot_of(end));
  }
  std::erase_if(removed, [&](NodeId slot) { return named.contains(slot); });
  return removed;
}

struct Step {
  Edge ends;  // the lower first
  Ways ways;
  bool adds;
  double weight;
};

Step step_on(Edge arc, Ways ways, bool adds, double weight = 0) {
  if (arc.u < arc.v) return {arc, ways, adds, weight};
  return {{arc.v, arc.u}, reversed(ways), adds, weight};
}

Buffer<Step> steps_of(Pool& pool, const LiveGraph& graph, const Batch& batch,
                      std::span<const NodeId> removed, bool has_weights) {
  const auto in_slots = [&](Edge arc) { return Edge{graph.slot_of(arc.u), graph.slot_of(arc.v)}; };
  Buffer<Step> steps(batch.added.size());
  pool.for_each(steps.size(), Pool::kCheapGrain, [&](std::size_t i) {
    steps[i] = step_on(in_slots(batch.added[i]), kOut, true, has_weights ? batch.weights[i] : 1);
  });
  for (const Edge arc : batch.removed) {
    if (std::max(arc.u, arc.v) < graph.num_nodes())
      steps.push_back(step_on(in_slots(arc), kOut, false));
  }
  for (const NodeId u : removed) {
    for (const NodeId v : graph.row(u).heads) steps.push_back(step_on({u, v}, kBothWays, false));
  }
  const auto bits = static_cast<int>(std::bit_width(graph.num_slots() + batch.new_nodes));
  Buffer<Step> spare(steps.size());
  radix_sort(pool, steps, spare, 2 * bits,
             [bits](const Step& step) { return std::uint64_t{step.ends.u} << bits | step.ends.v; });
  return steps;
}

// What the steps of one edge leave of it.
Tie tie_after(Tie tie, std::span<const Step> given, bool is_directed, bool has_weights) {
  absl::InlinedVector<Step, 2> steps(given.begin(), given.end());
  // Removals come first, and the smallest weights are added first.
  std::ranges::sort(steps, {}, [](const Step& step) { return std::pair(step.adds, step.weight); });
  std::array<double, 2> sums{};
  for (const Step& step : steps) {
    const Ways ways = is_directed ? step.ways : kBothWays;
    tie.ways = step.adds ? tie.ways | ways : tie.ways & ~ways;
    sums[step.ways == kOut ? 0 : 1] += step.weight;
  }
  if (!tie.is_edge()) return {};
  const double sum = sums[0] == sums[1] ? sums[0] : sums[0] + sums[1];
  if (steps.back().adds)
    tie.weight = has_weights ? std::min(sum, std::numeric_limits<double>::max()) : 1;
  return tie;
}

}  // namespace

absl::Status check_distinct(const Labels& labels) {
  HashSet<std::string_view> seen(labels.size());
  for (NodeId v = 0; v < labels.size(); ++v) {
    if (!seen.insert(labels[v]).second)
      return absl::InvalidArgumentError("two nodes have the label " + std::string(labels[v]));
  }
  return absl::OkStatus();
}

absl::StatusOr<Edit> edit_of(Pool& pool, const LiveGraph& graph, const Batch& batch,
                             bool keeps_weights, Twins twins) {
  Edit edit = {.changes = {}, .new_nodes = batch.new_nodes, .new_labels = batch.new_labels};
  edit.has_weights =
      keeps_weights && (graph.num_edges() > 0 ? graph.has_weights() : !batch.weights.empty());
  absl::Status status = check_nodes(graph, batch);
  if (keeps_weights) status.Update(check_weights(batch, edit.has_weights));
  if (!status.ok()) return status;
  const std::vector<NodeId> removed = removed_nodes(graph, batch);
  if (batch.closes_gaps) edit.gone = without_returners(removed, graph, batch);
  if (twins == Twins::kRefused) status = check_twins(graph, edit);
  if (!status.ok()) return status;

  const Buffer<Step> steps = steps_of(pool, graph, batch, removed, edit.has_weights);
  edit.changes = pool.gather<Edit::Change>(steps.size(), 1024, [&](std::size_t i, auto& out) {
    const Edge ends = steps[i].ends;
    if (ends.u == ends.v || (i > 0 && steps[i - 1].ends == ends)) return;
    std::size_t end = i;
    while (end < steps.size() && steps[end].ends == ends) ++end;
    const Tie before = graph.tie(ends.u, ends.v);
    const Tie after = tie_after(before, std::span(steps).subspan(i, end - i), graph.is_directed(),
                                edit.has_weights);
    if (after != before) out.push_back({ends, before, after});
  });
  return edit;
}

}  // namespace moses
