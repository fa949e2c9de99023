#include "engine/state/coarse_graph.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <utility>

#include "graph/runtime/pages.h"
#include "graph/runtime/sort.h"

namespace moses {

NodeId close_gaps(Pool& pool, Labelling& labels, std::size_t bound) {
  Buffer<NodeId> numbers = pool.filled<NodeId>(bound, 0);
  pool.for_each(labels.size(), Pool::kCheapGrain, [&](NodeId v) {
    if (labels[v] == kNoPart) return;
    const std::atomic_ref is_used(numbers[labels[v]]);
    if (is_used.load(std::memory_order_relaxed) == 0) is_used.store(1, std::memory_order_relaxed);
  });
  const NodeId count = pool.exclusive_scan(std::span(numbers));
  pool.for_each(labels.size(), Pool::kCheapGrain, [&](NodeId v) {
    if (labels[v] != kNoPart) labels[v] = numbers[labels[v]];
  });
  return count;
}

CoarseGraph::CoarseGraph(Pool& pool, const SearchGraph& graph, const GroupsModel& model,
                         std::span<const NodeId> blocks)
    : totals_(graph.num_nodes()),
      links_(graph.num_arcs()),
      graph_(&graph),
      model_(&model),
      blocks_(blocks) {
  pool.for_each(size(), Pool::kCheapGrain, [&](NodeId v) {
    const double t = model.volume(model.mass(v).sum);
    totals_[v] = {0, t, t * t, 1};
  });
}

static Buffer<NodeId> by_part(Pool& pool, const Labelling& labels, NodeId count) {
  Buffer<NodeId> order =
      pool.gather<NodeId>(labels.size(), Pool::kCheapGrain, [&](NodeId v, auto& out) {
        if (labels[v] != kNoPart) out.push_back(v);
      });
  Buffer<NodeId> spare(order.size());
  radix_sort(pool, order, spare, static_cast<int>(std::bit_width(count)),
             [&](NodeId v) { return labels[v]; });
  return order;
}

CoarseGraph::CoarseGraph(Pool& pool, const CoarseGraph& finer, const Labelling& labels,
                         NodeId count, Tallies& tallies, std::size_t arcs_per_task, Links wanted)
    : CoarseGraph(pool, finer, labels, by_part(pool, labels, count), count, tallies, arcs_per_task,
                  wanted) {}

// Tasks take slices of the finer nodes in the order of their parts, so a giant part is many tasks.
// The part and the task only ever rise, so their sum numbers the pieces.
CoarseGraph::CoarseGraph(Pool& pool, const CoarseGraph& finer, const Labelling& labels,
                         std::span<const NodeId> order, NodeId count, Tallies& tallies,
                         std::size_t arcs_per_task, Links wanted)
    : totals_(count), first_piece_(count + std::size_t{1}) {
  const std::size_t grain = finer.nodes_per_task(4 * arcs_per_task);
  links_by_task_.resize(Pool::count_blocks(order.size(), grain));
  pieces_.resize(first_piece_[count] = count + links_by_task_.size());
  std::vector<Totals> of_pieces(pieces_.size());
  PerWorker<std::vector<Link>> scratch(pool);
  pool.for_blocks(order.size(), grain, [&](Block block) {
    Tally<float>& tally = tallies[block.worker];
    tally.make_room(count);
    std::vector<Link>& links = scratch[block.worker];
    links.clear();
    std::vector<std::size_t> ends;
    for (std::size_t i = block.begin; i < block.end; ++i) {
      if (i + 8 < block.end) finer.prefetch_node(order[i + 8]);
      if (i + 4 < block.end) finer.prefetch_links(order[i + 4]);
      const NodeId part = labels[order[i]];
      const std::size_t piece = part + block.index;
      if (i == 0 || labels[order[i - 1]] != part) first_piece_[part] = piece;
      of_pieces[piece] = of_pieces[piece].with(finer.totals_[order[i]], 0);
      tally.add_many(finer.most_links(order[i]), [&](auto add) {
        finer.for_links(order[i], [&](NodeId u, float weight) {
          if (wanted == Links::kKept ? labels[u] != kNoPart : labels[u] == part)
            add(labels[u], weight);
        });
      });
      if (i + 1 < block.end && labels[order[i + 1]] == part) continue;
      of_pieces[piece].inner += tally[part] / 2;
      tally.drain([&](NodeId other, float weight) {
        if (other != part) links.push_back({other, weight});
      });
      ends.push_back(links.size());
    }
    const std::span<const Link> kept = links_by_task_[block.index] = links;
    std::size_t piece = labels[order[block.begin]] + block.index;
    for (std::size_t begin = 0; const std::size_t end : ends) {
      pieces_[piece++] = kept.subspan(begin, end - begin);
      begin = end;
    }
  });
  links_ = pool.sum<ArcId>(count, 4096, [&](NodeId part) {
    ArcId links = 0;
    totals_[part] = {};
    for (std::size_t piece = first_piece_[part]; piece < first_piece_[part + 1]; ++piece) {
      totals_[part] = totals_[part].with(of_pieces[piece], 0);
      links += pieces_[piece].size();
    }
    return links;
  });
}

CoarseGraph::~CoarseGraph() {
  for (const std::vector<Link>& links : links_by_task_) drop_pages(std::as_bytes(std::span(links)));
}

}  // namespace moses
