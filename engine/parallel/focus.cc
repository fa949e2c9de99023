#include "engine/parallel/focus.h"

#include <algorithm>

#include "graph/change/difference.h"
#include "graph/runtime/random.h"

namespace moses {

Focus::Focus(Pool& pool, const SearchGraph& graph, const Difference& difference,
             const Tuning::Updates& tuning, std::uint64_t seed)
    : tuning_(tuning),
      wear_(graph.num_nodes()),
      share_(difference.share),
      is_small_(graph.num_edges() <= tuning.few_edges) {
  const auto changes_at = [&](NodeId v) { return difference.changes[graph.original(v)]; };
  pool.for_each(graph.num_nodes(), Pool::kCheapGrain, [&](NodeId v) {
    wear_[v] = std::min(static_cast<float>(changes_at(v)) / graph.degree(v), 1.0F);
  });
  seed_ = mix(seed + graph.num_arcs()) +
          pool.sum<std::uint64_t>(graph.num_nodes(), Pool::kCheapGrain,
                                  [&](NodeId v) { return changes_at(v) * mix(v); });
  const std::size_t added = difference.added.size();
  seeds_ = pool.gather<ArcId>(
      added + graph.num_nodes(), Pool::kCheapGrain, [&](std::size_t i, auto& out, int /*worker*/) {
        if (i < added) {
          const NodeId u = graph.internal(difference.added[i].u);
          const NodeId v = graph.internal(difference.added[i].v);
          if (!is_loose(u) && !is_loose(v))
            out.push_back(graph.first_arc(u) + rank_in(graph.neighbors(u), v));
        } else if (const auto v = static_cast<NodeId>(i - added); is_loose(v)) {
          for (ArcId arc = graph.first_arc(v); arc < graph.end_arc(v); ++arc) out.push_back(arc);
        }
      });
}

Focus::Verdict Focus::judge(std::span<const NodeId> members, std::uint64_t fingerprint) const {
  double wear = 0;
  for (const NodeId v : members) wear += wear_[v];
  if (wear == 0) return {};
  wear /= static_cast<double>(members.size());
  const bool is_due = is_drawn(fingerprint, wear / tuning_.community_wear);
  return {is_due, is_due || wear >= tuning_.doubtful_wear};
}

bool Focus::is_drawn(std::uint64_t ticket, double chance) const {
  return chance > 0 && Random(seed_, ticket).unit() < chance;
}

}  // namespace moses
