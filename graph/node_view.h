#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "graph/memberships.h"
#include "graph/runtime/pool.h"
#include "moses/cover.h"

namespace moses {

// A cover, seen from the nodes.
class NodeView {
 public:
  NodeView(Pool& pool, NodeId nodes, const Cover& cover);

  // Positions in the cover, ascending.
  std::span<const std::uint32_t> communities(NodeId v) const { return memberships_[v]; }

  // Where v's membership of communities(v)[i] stands in a column.
  std::size_t row(NodeId v, std::size_t i) const { return rows_[first_slot(v) + i]; }

  // The i of v's main community: the first of the greatest strength. It must have one. `strengths`
  // is a column, or empty if all are equal.
  std::size_t main(NodeId v, std::span<const double> strengths) const;

 private:
  std::size_t first_slot(NodeId v) const { return memberships_[v].data() - memberships_[0].data(); }

  Memberships memberships_;
  Buffer<std::size_t> rows_;
};

}  // namespace moses
