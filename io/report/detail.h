#pragma once

#include <cstddef>

#include "graph/runtime/pool.h"
#include "io/report/bytes.h"
#include "io/report/subject.h"

namespace moses::report {

// The nodes, communities and edges that a page lists, as streams of records. Listed nodes are
// numbered from 0 in the graph's order. A gap is a node's number less that of the one before it.
// Fields in brackets are there only if the subject has them.
struct Detail {
  // Bytes shared with the previous label, the rest of the label, degree, communities, its columns,
  // [the weight of its edges].
  Bytes nodes;
  // Id, size, edges, conductance, its columns, [the weight of its edges], and each member's gap and
  // columns. By falling gain.
  Bytes communities;
  // For each node, the gaps to its later neighbours and then a zero. The last zeros are left off.
  Bytes edges;
  // [The weight of each of those edges, in their order.]
  Bytes weights;

  std::size_t num_nodes = 0;
  std::size_t num_communities = 0;
  std::size_t num_edges = 0;
  std::size_t num_drawable = 0;  // this many of the first communities have all their edges
};

// As much as fits in `room` bytes. Edges are the first to go, but for those inside the communities
// of highest gain; then the nodes that are in no community; then the communities of lowest gain.
Detail encode_detail(Pool& pool, const Subject& subject, std::size_t room);

}  // namespace moses::report
