// The benchmark graphs of the MOSES paper, each with its true cover and its defaults, and R-MAT.
// The same parameters give the same graph on any number of threads, and zero threads means all that
// the process may use. Impossible parameters give an InvalidArgument error that names the conflict.
#pragma once

#include <cstdint>
#include <optional>

#include "absl/status/statusor.h"
#include "moses/cover.h"
#include "moses/graph.h"

namespace moses {

struct PlantedGraph {
  Graph graph;
  // Largest community first, members ascending, no two equal. Isolated nodes are left out.
  Cover truth;
};

// A draw from the MOSES model. Communities of uniformly random size take random nodes.
struct ModelParameters {
  NodeId nodes = 2000;
  double overlap = 1;  // the mean number of communities of a node
  NodeId min_size = 15;
  NodeId max_size = 60;
  double p_in = 0.33;             // the chance that a community joins two of its members
  std::optional<double> p_out{};  // the chance of an edge anywhere; unset: 3 overlap / nodes
  std::uint64_t seed = 0;
};

// The same with communities of one size, which are cliques unless p_in is lowered.
struct CliquesParameters {
  NodeId nodes = 2000;
  double overlap = 1;
  NodeId size = 20;
  double p_in = 1;
  std::optional<double> p_out{};  // unset: 10 / nodes
  std::uint64_t seed = 0;
};

// The overlapping benchmark of Lancichinetti and Fortunato (2009), under its usual names.
struct LfrParameters {
  NodeId nodes = 2000;  // N
  double k = 15;        // mean degree
  NodeId maxk = 45;     // greatest degree
  NodeId minc = 15;     // least community size
  NodeId maxc = 60;     // greatest community size
  double t1 = 2;        // the chance of degree d goes as d^-t1
  double t2 = 0;        // the chance of size s goes as s^-t2
  double mu = 0.2;      // the share of a node's neighbours that are in none of its communities
  NodeId on = 0;        // the number of overlapping nodes
  NodeId om = 2;        // the number of communities of each of those; the others have one
  std::uint64_t seed = 0;
};

// The recursive matrix of Chakrabarti, Zhan and Faloutsos (2004): many hubs, and nothing planted,
// so its truth is empty. The defaults are those of Graph500, as is the shuffling of the ids.
struct RmatParameters {
  NodeId scale = 16;        // there are 2^scale nodes
  double edge_factor = 16;  // edges drawn for each node, repeats and loops included
  // The chances of three quarters of the matrix. The lower right one has the rest.
  double a = 0.57;
  double b = 0.19;
  double c = 0.19;
  std::uint64_t seed = 0;
};

absl::StatusOr<PlantedGraph> generate(const ModelParameters& parameters, int threads = 0);
absl::StatusOr<PlantedGraph> generate(const CliquesParameters& parameters, int threads = 0);
absl::StatusOr<PlantedGraph> generate(const LfrParameters& parameters, int threads = 0);
absl::StatusOr<PlantedGraph> generate(const RmatParameters& parameters, int threads = 0);

}  // namespace moses
