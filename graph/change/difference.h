// How one graph differs from an earlier one.
#pragma once

#include <limits>
#include <span>
#include <utility>
#include <vector>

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
  double share = 0;        // all changes, those between nodes that are gone too, over the edges

  // The nodes that have both a change and an edge.
  std::vector<NodeId> worn(const Graph& graph) const;
  // Takes all their edges to have changed.
  void wear_out(const Graph& graph, std::span<const NodeId> nodes);
};

inline double share_of(std::size_t changes, ArcId edges) {
  return static_cast<double>(changes) / static_cast<double>(edges > 0 ? edges : 1);
}

Difference difference(Pool& pool, const Graph& before, const Graph& after,
                      const Renumbering& renumbering);

}  // namespace moses
