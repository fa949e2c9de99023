// The graph that the groups model's start works on: the search graph, or a coarser one whose nodes
// are the parts of a partition. It only proposes a cover, so its sums need not be exact. Their
// order is fixed all the same.
#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "engine/model/groups_partition.h"
#include "graph/csr.h"
#include "graph/runtime/prefetch.h"
#include "graph/runtime/tally.h"

namespace moses {

// A part's number for each node of a level.
using Labelling = Buffer<NodeId>;
inline constexpr NodeId kNoPart = std::numeric_limits<NodeId>::max();

// Numbers the labels that are in use, all below `bound`, from 0. Returns how many there are.
NodeId close_gaps(Pool& pool, Labelling& labels, std::size_t bound);

struct Partition {
  Labelling labels;
  Buffer<Totals> parts;  // some may be empty
};

using Tallies = PerWorker<Tally<float>>;

class CoarseGraph {
 public:
  struct Link {
    NodeId node;
    float weight;
  };

  // The search graph. With `blocks`, it has only the edges whose ends have the same label there.
  CoarseGraph(Pool& pool, const SearchGraph& graph, const GroupsModel& model,
              std::span<const NodeId> blocks = {});
  // A node for each of the labels, which have no gaps. Nodes of no part are left out.
  enum class Links { kKept, kDropped };
  CoarseGraph(Pool& pool, const CoarseGraph& finer, const Labelling& labels, NodeId count,
              Tallies& tallies, std::size_t arcs_per_task, Links wanted);

  // The same, given the nodes that have a part, in the order of their parts.
  CoarseGraph(Pool& pool, const CoarseGraph& finer, const Labelling& labels,
              std::span<const NodeId> order, NodeId count, Tallies& tallies,
              std::size_t arcs_per_task, Links wanted);

  CoarseGraph(CoarseGraph&&) = default;
  CoarseGraph& operator=(CoarseGraph&&) = default;
  ~CoarseGraph();

  NodeId size() const { return static_cast<NodeId>(totals_.size()); }
  std::span<const Totals> totals() const { return totals_; }
  std::size_t nodes_per_task(std::size_t arcs_per_task) const {
    return 1 + arcs_per_task * size() / (links_ + 4 * ArcId{size()} + 1);
  }

  // Calls visit(neighbour, weight). A neighbour may come more than once.
  template <typename Visit>
  void for_links(NodeId v, Visit&& visit) const {
    if (graph_ == nullptr) {
      for (std::size_t piece = first_piece_[v]; piece < first_piece_[v + 1]; ++piece) {
        for (const auto [u, weight] : pieces_[piece]) visit(u, weight);
      }
    } else if (blocks_.empty() && !model_->has_weights()) {
      for (const NodeId u : graph_->neighbors(v)) visit(u, 1.0F);
    } else {
      for (ArcId arc = graph_->first_arc(v); arc < graph_->end_arc(v); ++arc) {
        const NodeId u = graph_->head(arc);
        if (blocks_.empty() || blocks_[u] == blocks_[v])
          visit(u, static_cast<float>(model_->edge_weight(arc)));
      }
    }
  }

  std::size_t most_links(NodeId v) const {
    if (graph_ != nullptr) return graph_->degree(v);
    std::size_t links = 0;
    for (std::size_t piece = first_piece_[v]; piece < first_piece_[v + 1]; ++piece)
      links += pieces_[piece].size();
    return links;
  }

  // The first is for a node that is twice as far ahead.
  void prefetch_node(NodeId v) const {
    prefetch_to_read(&totals_[v]);
    graph_ != nullptr ? graph_->prefetch_node(v) : prefetch_to_read(&first_piece_[v]);
  }
  void prefetch_links(NodeId v) const {
    if (graph_ == nullptr) return prefetch_lines(pieces_[first_piece_[v]]);
    prefetch_lines(graph_->neighbors(v));
    if (const double* weights = Csr::weights_of(graph_->given()))
      prefetch_lines(std::span(weights + graph_->first_arc(v), graph_->degree(v)));
  }

 private:
  template <typename T>
  static void prefetch_lines(std::span<const T> row) {
    constexpr std::size_t kLine = 64 / sizeof(T);
    for (std::size_t i = 0; i < std::min(row.size(), 8 * kLine); i += kLine)
      prefetch_to_read(&row[i]);
  }

  Buffer<Totals> totals_;
  ArcId links_ = 0;

  const SearchGraph* graph_ = nullptr;
  const GroupsModel* model_ = nullptr;
  std::span<const NodeId> blocks_;

  // A coarse row is in one piece for each task that made it, and stays where that task put it.
  std::vector<std::vector<Link>> links_by_task_;
  std::vector<std::span<const Link>> pieces_;
  Buffer<std::size_t> first_piece_;
};

}  // namespace moses
