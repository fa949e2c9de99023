#include "graph/node_view.h"

#include <algorithm>

#include "graph/columns.h"

namespace moses {

NodeView::NodeView(Pool& pool, NodeId nodes, const Cover& cover)
    : memberships_(pool, nodes, cover), rows_(memberships_.total()) {
  const std::vector<std::size_t> starts = membership_starts(cover);
  pool.for_each(cover.size(), 64, [&](std::size_t q) {
    for (std::size_t i = 0; i < cover[q].size(); ++i) {
      const NodeId v = cover[q][i];
      const std::span<const std::uint32_t> own = memberships_[v];
      const std::size_t rank = std::ranges::lower_bound(own, q) - own.begin();
      rows_[first_slot(v) + rank] = starts[q] + i;
    }
  });
}

std::size_t NodeView::main(NodeId v, std::span<const double> strengths) const {
  std::size_t best = 0;
  for (std::size_t i = 1; i < communities(v).size() && !strengths.empty(); ++i) {
    if (strengths[row(v, i)] > strengths[row(v, best)]) best = i;
  }
  return best;
}

}  // namespace moses
