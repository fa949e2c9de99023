// A graph that takes batches in time for what they touch: a CSR graph, and over it the rows that
// have changed. It is a value. Copies are cheap, and any number of threads may read one.
//
// A node is known here by its *slot*, which it keeps when nodes below it go. Slots are in the order
// of the callers' ids.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph/change/difference.h"
#include "graph/change/once.h"
#include "graph/change/patches.h"
#include "graph/runtime/hash_table.h"

namespace moses {

// The directions of an edge, as one of its ends sees them. An undirected graph's have both.
using Ways = std::uint8_t;
inline constexpr Ways kOut = 1;
inline constexpr Ways kIn = 2;
inline constexpr Ways kBothWays = kOut | kIn;
constexpr Ways reversed(Ways ways) {
  return static_cast<Ways>((ways << 1 | ways >> 1) & kBothWays);
}

// What there is between two nodes. With no ways, there is no edge.
struct Tie {
  Ways ways = 0;
  double weight = 0;

  bool is_edge() const { return ways != 0; }
  friend bool operator==(Tie, Tie) = default;
};

// What a batch comes to, in slots.
struct Edit {
  struct Change {
    Edge ends;  // the lower first, which is the one that sees the ways
    Tie before;
    Tie after;

    bool is_only_of_ways() const {
      return before.is_edge() && after.is_edge() && before.weight == after.weight;
    }
  };

  Buffer<Change> changes;  // in the order of their ends
  NodeId new_nodes = 0;
  std::span<const std::string> new_labels{};
  std::vector<NodeId> gone{};  // ascending, and left with no edge
  bool has_weights = false;
};

class LiveGraph {
 public:
  struct Row {
    std::span<const NodeId> heads;
    const double* weights = nullptr;
    const Ways* ways = nullptr;

    double weight(std::size_t i) const { return weights != nullptr ? weights[i] : 1; }
    Tie tie(std::size_t i) const { return {ways != nullptr ? ways[i] : kBothWays, weight(i)}; }
  };

  // With no gaps in its slots. If direction counts, it has the ways beside the arcs.
  struct Compact {
    LabelledGraph input;
    std::optional<Buffer<Ways>> ways{};
  };

  LiveGraph(Pool& pool, std::shared_ptr<const Compact> compact);

  LiveGraph after(Pool& pool, const Edit& edit) const;

  std::shared_ptr<const Compact> compact(Pool& pool) const;
  // From slots to ids.
  Renumbering renumbering(Pool& pool) const;

  NodeId num_slots() const { return slots_; }
  NodeId num_nodes() const { return slots_ - static_cast<NodeId>(gone_->size()); }
  NodeId num_linked() const { return linked_; }  // the nodes that have an edge
  ArcId num_edges() const { return edges_; }
  bool has_weights() const { return has_weights_; }
  bool has_labels() const { return has_labels_; }
  bool is_directed() const { return base_->ways.has_value(); }

  // An id beyond the last has a slot too.
  NodeId slot_of(NodeId id) const;
  NodeId id_of(NodeId slot) const;  // or Renumbering::kGone

  Row row(NodeId slot) const;
  NodeId degree(NodeId slot) const { return static_cast<NodeId>(row(slot).heads.size()); }
  Tie tie(NodeId u, NodeId v) const;
  bool has_arc(Edge ids) const;

  // The first call builds an index of the compact graph's labels.
  std::optional<NodeId> find(std::string_view text) const;
  std::string_view label(NodeId slot) const;

 private:
  struct OwnRow {
    std::vector<NodeId> heads;
    std::vector<double> weights;
    std::vector<Ways> ways;
  };
  struct Arc {
    Edge ends;
    Tie tie;
  };
  using Index = HashMap<std::string_view, NodeId>;

  OwnRow merged(std::span<const Arc> arcs) const;
  void set_rows(Pool& pool, const Edit& edit);
  void add_labels(const Edit& edit);

  std::shared_ptr<const Compact> base_;
  std::shared_ptr<const Once<Index>> index_;
  Patches<OwnRow> rows_;
  Patches<std::string> labels_;
  Patches<std::vector<NodeId>> slots_by_hash_;  // of those labels
  std::shared_ptr<const std::vector<NodeId>> gone_;
  NodeId slots_;
  NodeId linked_;
  ArcId edges_;
  bool has_weights_;
  bool has_labels_;
  bool is_compact_ = true;
};

// For the edges among these arcs, the directions that they list. Any other has both.
Buffer<Ways> ways_among(Pool& pool, const Graph& graph, std::span<const Edge> arcs);

}  // namespace moses
