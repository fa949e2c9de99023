#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "absl/status/statusor.h"

namespace moses {

using NodeId = std::uint32_t;
using ArcId = std::uint64_t;

struct Edge {
  NodeId u;
  NodeId v;
  friend bool operator==(Edge, Edge) = default;
};

// An immutable, simple, undirected graph in compressed sparse row form. Each edge is two arcs, and
// each node's neighbours are sorted. Edges may have weights, which only the groups model reads.
// Copies are cheap: they share the arrays.
class Graph {
 public:
  Graph() = default;

  // Drops direction, repeats and self loops. Zero threads means all that the process may use.
  static absl::StatusOr<Graph> from_edges(NodeId nodes, std::span<const Edge> edges,
                                          int threads = 0);

  // Node v's neighbours are heads[offsets[v] .. offsets[v + 1]). The arrays are validated and
  // copied. Rows need not be sorted, and an edge may be listed at one end or at both.
  static absl::StatusOr<Graph> copy_csr(std::span<const ArcId> offsets,
                                        std::span<const NodeId> heads, int threads = 0);

  // The same two, with a weight for each edge or head. None may be negative or infinite. The
  // weights of repeats add up, in either direction; but if every edge has the same weight in both
  // directions, it counts once.
  static absl::StatusOr<Graph> from_weighted_edges(NodeId nodes, std::span<const Edge> edges,
                                                   std::span<const double> weights,
                                                   int threads = 0);
  static absl::StatusOr<Graph> copy_weighted_csr(std::span<const ArcId> offsets,
                                                 std::span<const NodeId> heads,
                                                 std::span<const double> weights, int threads = 0);

  NodeId num_nodes() const { return nodes_; }
  ArcId num_arcs() const { return arcs_; }
  ArcId num_edges() const { return arcs_ / 2; }

  // Node v's arcs are first_arc(v) .. first_arc(v + 1).
  ArcId first_arc(NodeId v) const { return offsets_[v]; }
  NodeId head(ArcId arc) const { return heads_[arc]; }
  NodeId degree(NodeId v) const { return static_cast<NodeId>(offsets_[v + 1] - offsets_[v]); }
  std::span<const NodeId> neighbors(NodeId v) const { return {heads_ + offsets_[v], degree(v)}; }

  bool has_weights() const { return weights_ != nullptr; }
  double weight(ArcId arc) const { return has_weights() ? weights_[arc] : 1; }
  Graph without_weights() const {
    Graph plain = *this;
    plain.weights_ = nullptr;
    return plain;
  }

 private:
  friend struct Csr;
  static constexpr ArcId kNoArcs = 0;

  NodeId nodes_ = 0;
  ArcId arcs_ = 0;
  const ArcId* offsets_ = &kNoArcs;
  const NodeId* heads_ = nullptr;
  std::shared_ptr<const void> storage_;
  const double* weights_ = nullptr;  // beside the arcs
};

}  // namespace moses
