// Small seeded graphs and covers, and the objective as the paper states it.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/layout/search_graph.h"
#include "graph/builder.h"
#include "graph/runtime/random.h"
#include "moses/cover.h"
#include "moses/generate.h"
#include "moses/graph.h"

namespace moses {

inline Graph graph_of(NodeId nodes, const std::vector<Edge>& edges) {
  return Graph::from_edges(nodes, edges, 1).value();
}

inline std::vector<Edge> edges_of(const Graph& graph) {
  const Buffer<Edge> edges = list_edges(graph).edges;
  return {edges.begin(), edges.end()};
}

inline void add_clique(const Community& members, std::vector<Edge>& edges) {
  for (const NodeId u : members) {
    for (const NodeId v : members) {
      if (u < v) edges.push_back({u, v});
    }
  }
}

inline Community span_of(NodeId first, NodeId size) {
  Community members(size);
  for (NodeId i = 0; i < size; ++i) members[i] = first + i;
  return members;
}

// Joins each pair with chance(u, v).
template <typename Chance>
Graph draw_graph(NodeId nodes, Random& random, Chance&& chance) {
  std::vector<Edge> edges;
  for (NodeId v = 0; v < nodes; ++v) {
    for (NodeId u = 0; u < v; ++u) {
      if (random.unit() < chance(u, v)) edges.push_back({u, v});
    }
  }
  return graph_of(nodes, edges);
}

// No node is isolated.
inline PlantedGraph planted(NodeId nodes, double overlap, std::uint64_t seed) {
  const ModelParameters parameters = {.nodes = nodes,
                                      .overlap = overlap,
                                      .min_size = 12,
                                      .max_size = 24,
                                      .p_in = 0.6,
                                      .p_out = 0.02,
                                      .seed = seed};
  PlantedGraph drawn = generate(parameters, 1).value();
  std::vector<Edge> edges;
  for (NodeId u = 0; u < nodes; ++u) {
    for (const NodeId v : drawn.graph.neighbors(u)) edges.push_back({u, v});
    if (drawn.graph.degree(u) == 0) edges.push_back({u, (u + 1) % nodes});
  }
  return {graph_of(nodes, edges), std::move(drawn.truth)};
}

// Small dense communities that draw on the same few hubs, as files include the same headers.
inline PlantedGraph around_hubs(NodeId communities, NodeId hubs, Random& random) {
  std::vector<Edge> edges;
  Cover truth(communities);
  for (Community& members : truth) {
    for (NodeId hub = 0; hub < hubs; ++hub) {
      if (random.unit() < 0.9 / (1 + hub / 2.0)) members.push_back(hub);
    }
    for (auto n = 3 + random.below(4); n > 0; --n)
      members.push_back(hubs + random.below(4 * communities));
    std::ranges::sort(members);
    members.erase(std::unique(members.begin(), members.end()), members.end());
    for (std::size_t i = 1; i < members.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (j + 1 == i || random.unit() < 0.8) edges.push_back({members[j], members[i]});
      }
    }
  }
  return {graph_of(hubs + 4 * communities, edges), std::move(truth)};
}

// The same edges, each with weigh(u, v).
template <typename Weigh>
Graph weighted(const Graph& graph, Weigh&& weigh) {
  std::vector<Edge> edges;
  std::vector<double> weights;
  for (NodeId u = 0; u < graph.num_nodes(); ++u) {
    for (const NodeId v : graph.neighbors(u)) {
      if (u > v) continue;
      edges.push_back({u, v});
      weights.push_back(weigh(u, v));
    }
  }
  return Graph::from_weighted_edges(graph.num_nodes(), edges, weights, 1).value();
}

// Equal groups side by side.
inline PlantedGraph blocks(NodeId count, NodeId size, double p_in, double p_out, Random& random) {
  Cover truth;
  for (NodeId q = 0; q < count; ++q) truth.push_back(span_of(q * size, size));
  const auto chance = [&](NodeId u, NodeId v) { return u / size == v / size ? p_in : p_out; };
  return {draw_graph(count * size, random, chance), truth};
}

// A cover under the search graph's ids.
inline Cover inner_cover(const SearchGraph& graph, Cover cover) {
  for (Community& members : cover) {
    for (NodeId& v : members) v = graph.internal(v);
    std::ranges::sort(members);
  }
  return cover;
}

// The truth with every kind of fault: communities missing, halved, joined and blurred.
inline Cover spoiled(const PlantedGraph& planted, Random& random) {
  Cover cover;
  for (Community members : planted.truth) {
    const std::uint64_t fault = random.below(5);
    if (fault == 0) continue;
    random.shuffle(std::span(members));
    if (fault == 1 && !cover.empty()) {
      cover.back().insert(cover.back().end(), members.begin(), members.end());
      continue;
    }
    if (fault == 2) {
      cover.emplace_back(members.begin() + 4, members.end());
      members.resize(members.size() - 4);
    }
    for (std::size_t i = 0; i < 3; ++i) members[i] = random.below(planted.graph.num_nodes());
    cover.push_back(members);
  }
  Community junk(8);
  for (NodeId& v : junk) v = random.below(planted.graph.num_nodes());
  cover.push_back(junk);
  for (Community& members : cover) {
    std::ranges::sort(members);
    members.erase(std::unique(members.begin(), members.end()), members.end());
  }
  return cover;
}

inline bool is_connected(const Graph& graph, const Community& members) {
  Community reached = {members.front()};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const NodeId v : graph.neighbors(reached[next])) {
      if (std::ranges::binary_search(members, v) && std::ranges::count(reached, v) == 0)
        reached.push_back(v);
    }
  }
  return reached.size() == members.size();
}

inline double rate_of(double chance) { return -std::log1p(-chance); }

// The sum of the rates of the communities that hold both nodes.
inline double shared_rate(const Cover& cover, const std::vector<double>& rates, NodeId u,
                          NodeId v) {
  double sum = 0;
  for (std::size_t q = 0; q < cover.size(); ++q) {
    if (std::ranges::binary_search(cover[q], u) && std::ranges::binary_search(cover[q], v)) {
      sum += rates[q];
    }
  }
  return sum;
}

// Sums over all pairs, at the parameters of `fit`. Every node must have an edge.
inline double brute_force_objective(const Graph& graph, const Cover& cover, const Fit& fit) {
  const double nodes = graph.num_nodes();
  std::vector<double> rates(fit.densities.size());
  std::ranges::transform(fit.densities, rates.begin(), rate_of);
  const auto weight = [&](NodeId v) { return fit.weights.empty() ? 1 : fit.weights[v]; };

  double sum = std::lgamma(static_cast<double>(cover.size()) + 1);
  for (NodeId v = 0; v < graph.num_nodes(); ++v) {
    for (NodeId u = 0; u < v; ++u) {
      const double x =
          weight(u) * weight(v) * (rate_of(fit.p_out) + shared_rate(cover, rates, u, v));
      sum += std::ranges::binary_search(graph.neighbors(v), u) ? std::log(-std::expm1(-x)) : -x;
    }
    sum += 2 * (std::log(weight(v)) - weight(v) + 1);
  }
  for (const Community& members : cover) {
    const auto size = static_cast<double>(members.size());
    sum -= std::log(nodes + 1) + std::lgamma(nodes + 1) - std::lgamma(size + 1) -
           std::lgamma(nodes - size + 1);
    if (fit.model == Model::kDegreeCorrected) sum -= 2;
  }
  return sum;
}

}  // namespace moses
