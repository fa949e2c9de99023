// What a cover looks like on its graph, whatever the model.
#pragma once

#include <vector>

#include "graph/memberships.h"
#include "graph/runtime/pool.h"
#include "moses/cover.h"
#include "moses/graph.h"

namespace moses {

struct CommunityStatistics {
  NodeId size = 0;
  ArcId internal_edges = 0;
  ArcId volume = 0;    // the sum of the members' degrees
  double density = 0;  // internal edges over pairs of members; 0 if there is no pair
  // The edges that leave, over the smaller of the volumes inside and outside; 0 if none leaves.
  double conductance = 0;
};

// Nodes without an edge are no part of the model, so `overlap` and `node_coverage` leave them out.
struct NodeStatistics {
  double overlap = 0;        // the mean number of communities of a node
  double node_coverage = 0;  // the share of nodes that are in a community
  NodeId unassigned = 0;     // nodes in no community, isolated ones included
};

struct CoverStatistics : NodeStatistics {
  std::vector<CommunityStatistics> communities;  // in the cover's order
  double edge_coverage = 0;                      // the share of edges that are inside a community
};

// Members must be nodes of the graph, in any order, and not repeated within a community.
CoverStatistics cover_statistics(Pool& pool, const Graph& graph, const Cover& cover);

// The same, for a caller that has the cover's index already.
CoverStatistics cover_statistics(Pool& pool, const Graph& graph, const Cover& cover,
                                 const Memberships& memberships);

// The size, edges, density and conductance of each community.
std::vector<Column> columns_of(const CoverStatistics& statistics);

// The part that reads no edge.
NodeStatistics node_statistics(Pool& pool, const Graph& graph, const Cover& cover);

}  // namespace moses
