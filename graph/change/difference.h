// How one graph differs from an earlier one.
#pragma once

#include <limits>
#include <utility>

#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"
#include "moses/labels.h"

namespace moses {

// For each node of the earlier graph, its id in the later one. If it is empty, all keep theirs.
class Renumbering {
 public:
  static constexpr NodeId kGone = std::numeric_limits<NodeId>::max();

  Renumbering() = default;
  explicit Renumbering(Buffer<NodeId> ids) : ids_(std::move(ids)) {}
  // Nodes are the same if their labels are.
  Renumbering(Pool& pool, const Labels& before, const Labels& after);

  bool keeps_all() const { return ids_.empty(); }
  NodeId operator[](NodeId v) const { return v < ids_.size() ? ids_[v] : v; }

 private:
  Buffer<NodeId> ids_;
};

// Under the later graph's ids.
struct Difference {
  Buffer<NodeId> changes;  // for each node, how many of its edges came, went or got a new weight
  Buffer<Edge> added;      // in order, and each from its lower end
  double share = 0;        // the changes at the nodes that still have an edge, over their arcs
};

Difference difference(Pool& pool, const Graph& before, const Graph& after,
                      const Renumbering& renumbering);

}  // namespace moses
