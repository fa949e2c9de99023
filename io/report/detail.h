#pragma once

#include <cstddef>
#include <vector>

#include "graph/runtime/pool.h"
#include "io/report/bytes.h"
#include "io/report/subject.h"

namespace moses::report {

// The streams of one level. A community is listed with all of its members. One that is on a map but
// not listed is sketched, with only its strongest.
struct LevelDetail {
  // How many communities each node is in. A run of nodes with one number is twice that number, and
  // if the run is longer than one node, that plus one and then its length.
  Bytes memberships;
  // Each node's columns. Empty if they are those of the level above.
  Bytes node_values;
  // Id, size, edges, conductance, its columns, [the weight of its edges], [parent, parts], [if
  // sketched, the members that follow], and each member's gap and columns. The listed come first.
  Bytes communities;
  // See put_map.
  Bytes maps;
  // The number and the bridging of each ranked node, in their order.
  Bytes bridges;

  std::size_t num_listed = 0;
  std::size_t num_sketched = 0;
  std::size_t num_drawable = 0;  // this many of the first communities have all their edges

  std::size_t size() const {
    return memberships.size() + node_values.size() + communities.size() + maps.size() +
           bridges.size();
  }
};

// The nodes, communities and edges that a page lists, as streams of records. Listed nodes are
// numbered from 0 in the graph's order. A gap is a node's number less that of the one before it.
// Fields in brackets are there only if the subject has them.
struct Detail {
  // Bytes shared with the previous label, the rest of the label, degree, [the weight of its edges].
  Bytes nodes;
  // For each attribute, each node's value: 0 and its text if it is new, and else its place from 1.
  Bytes attributes;
  std::vector<LevelDetail> levels;
  // For each node, the gaps to its later neighbours and then a zero. The last zeros are left off.
  Bytes edges;
  // [The weight of each of those edges, in their order.]
  Bytes weights;

  std::size_t num_nodes = 0;
  std::size_t num_edges = 0;

  std::size_t size() const {
    std::size_t bytes = nodes.size() + attributes.size() + edges.size() + weights.size();
    for (const LevelDetail& level : levels) bytes += level.size();
    return bytes;
  }
};

// As much as fits in `room` bytes. Edges are the first to go, but for those inside the first listed
// communities; then what choose_lists takes last.
Detail encode_detail(Pool& pool, const Subject& subject, std::size_t room);

}  // namespace moses::report
