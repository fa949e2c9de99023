#include "engine/fitted/inside.h"

#include <algorithm>
#include <utility>

#include "engine/fitted/covers.h"
#include "engine/fitted/fitted.h"
#include "graph/csr.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/lanes.h"

namespace moses {
namespace {

// What a small graph affords for itself, the searches inside a large one must share.
Tuning with_share(Tuning tuning, double share) {
  for (ArcId* budget : {&tuning.partitions.affordable_edges, &tuning.partitions.repeated_edges,
                        &tuning.chance.affordable_edges})
    *budget = static_cast<ArcId>(static_cast<double>(*budget) * share);
  return tuning;
}

absl::StatusOr<Cover> search_inside(Pool& pool, const InnerSearch& search,
                                    const Community& members) {
  const Graph graph = graph_inside(search.graph, members);
  if (graph.num_edges() == 0 || search.monitor.should_stop()) return Cover();
  const Options given = search.monitor.options_within();
  const Options options = {.seed = given.seed,
                           .model = Model::kGroups,
                           .time_limit = given.time_limit,
                           .verify = given.verify,
                           .stop = given.stop,
                           .resolution = search.resolution,
                           .assign_all = search.assigns_all,
                           .weighting = given.weighting};
  const Tuning tuning =
      with_share(search.tuning, static_cast<double>(graph.num_edges()) /
                                    static_cast<double>(search.graph.num_edges()));
  const Fitted::Layout layout = Fitted::lay_out(pool, graph, options);
  absl::StatusOr<Result> found = Fitted::search_cover(pool, layout, options, tuning);
  if (!found.ok()) return found.status();
  Cover& parts = found->cover;
  if (parts.size() < 2 || found->outcome != Outcome::kFinished) return Cover();
  if (search.asks_chance) {
    absl::StatusOr<Cover> inner = to_search_graph(pool, *layout, parts);
    if (!inner.ok()) return inner;
    if (Fitted::verdict_on(pool, layout, *std::move(inner), options, tuning) != true)
      return Cover();
  }
  for (Community& part : parts) {
    for (NodeId& v : part) v = members[v];
  }
  return std::move(parts);
}

}  // namespace

Graph graph_inside(const Graph& graph, const Community& members) {
  constexpr std::size_t kArcsPerSearch = 16;
  HashMap<NodeId, NodeId> places(members.size());
  for (NodeId i = 0; i < members.size(); ++i) places.try_emplace(members[i], i);
  Csr inner;
  Buffer<double> weights;
  inner.offsets.push_back(0);
  for (const NodeId u : members) {
    const std::span<const NodeId> row = graph.neighbors(u);
    const auto add = [&](NodeId place, std::size_t rank) {
      inner.heads.push_back(place);
      if (graph.has_weights()) weights.push_back(graph.weight(graph.first_arc(u) + rank));
    };
    if (row.size() <= kArcsPerSearch * members.size()) {
      for (std::size_t rank = 0; rank < row.size(); ++rank) {
        if (const auto at = places.find(row[rank]); at != places.end()) add(at->second, rank);
      }
    } else {
      for (NodeId i = 0; i < members.size(); ++i) {
        const NodeId rank = rank_in(row, members[i]);
        if (rank < row.size() && row[rank] == members[i]) add(i, rank);
      }
    }
    inner.offsets.push_back(inner.heads.size());
  }
  return Csr::with_weights(std::move(inner).freeze(), std::move(weights));
}

absl::StatusOr<std::vector<Cover>> parts_of(const InnerSearch& search, const Cover& communities) {
  std::vector<std::size_t> works(communities.size());
  search.pool.for_each(works.size(), 64, [&](std::size_t q) {
    for (const NodeId v : communities[q])
      works[q] += std::min<std::size_t>(search.graph.degree(v), communities[q].size());
  });
  std::vector<Cover> parts(communities.size());
  std::vector<absl::Status> faults(communities.size());
  side_by_side(search.pool, works, [&](Pool& own, std::size_t q) {
    absl::StatusOr<Cover> found = search_inside(own, search, communities[q]);
    faults[q] = found.status();
    if (found.ok()) parts[q] = *std::move(found);
  });
  for (const absl::Status& fault : faults) {
    if (!fault.ok()) return fault;
  }
  return parts;
}

}  // namespace moses
