#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "graph/runtime/arena.h"
#include "graph/runtime/random.h"
#include "io/report/links.h"

namespace moses::report {
namespace {

using Closenesses = std::vector<std::vector<double>>;

// Random edges, and each node in up to `overlap` communities that follow each other on a ring.
struct LinkedRing {
  LinkedRing(NodeId nodes, std::size_t communities, std::size_t overlap, bool is_weighted = false)
      : cover(communities), families(communities) {
    Random random(1);
    std::vector<Edge> edges;
    std::vector<double> weights;
    for (NodeId v = 0; v < nodes; ++v) {
      const std::size_t first = random.below(communities);
      const std::size_t count = v % 2 == 0 ? overlap : random.below(overlap);
      for (std::size_t i = 0; i < count; ++i) cover[(first + i) % communities].push_back(v);
      for (int i = 0; i < 4; ++i) {
        edges.push_back({v, static_cast<NodeId>(random.below(nodes))});
        weights.push_back(static_cast<double>(random.below(5)));
      }
    }
    graph = is_weighted ? *Graph::from_weighted_edges(nodes, edges, weights, 1)
                        : *Graph::from_edges(nodes, edges, 1);
  }

  std::vector<std::vector<Link>> links(std::size_t most, int threads = 1) const {
    Pool pool(threads);
    return closest_links(pool, graph, cover, families, most);
  }

  Closenesses found() const {
    Closenesses all(cover.size(), std::vector<double>(cover.size()));
    const auto rows = links(cover.size());
    for (std::size_t q = 0; q < cover.size(); ++q) {
      for (const Link& link : rows[q]) all[q][link.to] = link.closeness;
    }
    return all;
  }

  // Every pair of communities at the ends of every edge.
  Closenesses by_definition() const {
    std::vector<std::vector<std::size_t>> of(graph.num_nodes());
    for (std::size_t q = 0; q < cover.size(); ++q) {
      for (const NodeId v : cover[q]) of[v].push_back(q);
    }
    Closenesses all(cover.size(), std::vector<double>(cover.size()));
    const auto add = [&](NodeId u, NodeId v, double weight) {
      for (const std::size_t q : of[u]) {
        for (const std::size_t r : of[v]) {
          if (q == r || families[q] != families[r]) continue;
          all[q][r] += weight / static_cast<double>(of[u].size() * of[v].size()) /
                       std::sqrt(static_cast<double>(cover[q].size() * cover[r].size()));
        }
      }
    };
    double total = 0;
    for (ArcId arc = 0; arc < graph.num_arcs(); ++arc) total += graph.weight(arc);
    for (NodeId u = 0; u < graph.num_nodes(); ++u) {
      add(u, u, total / static_cast<double>(graph.num_arcs()));
      for (ArcId arc = graph.first_arc(u); arc < graph.first_arc(u + 1); ++arc) {
        add(u, graph.head(arc), graph.weight(arc));
      }
    }
    return all;
  }

  // The sum of all errors, over that of all closenesses.
  double error() const {
    const Closenesses ours = found();
    const Closenesses truth = by_definition();
    double errors = 0;
    double total = 0;
    for (std::size_t q = 0; q < cover.size(); ++q) {
      for (std::size_t r = 0; r < cover.size(); ++r) {
        errors += std::abs(ours[q][r] - truth[q][r]);
        total += truth[q][r];
      }
    }
    return errors / total;
  }

  Graph graph;
  Cover cover;
  std::vector<std::uint32_t> families;
};

TEST(ReportLinks, AreExactWhileNodesAreInFewCommunities) {
  for (const bool is_weighted : {false, true}) {
    LinkedRing ring(2000, 7, kMostExactMemberships, is_weighted);  // of several pieces each
    EXPECT_LT(ring.error(), 1e-12);
    ring.families = {0, 5, 0, 5, 0, 5, 9};
    EXPECT_LT(ring.error(), 1e-12);
  }
}

TEST(ReportLinks, AreEstimatedWhenNodesAreInMany) {
  for (const std::size_t overlap : {kMostExactMemberships + 1, std::size_t{14}}) {
    const double error = LinkedRing(1500, 16, overlap).error();
    EXPECT_GT(error, 1e-6);
    EXPECT_LT(error, 0.1);
  }
}

TEST(ReportLinks, KeepTheClosestInOrder) {
  const LinkedRing ring(300, 12, 2);
  const auto all = ring.links(12);
  const auto few = ring.links(3);
  for (std::size_t q = 0; q < all.size(); ++q) {
    EXPECT_TRUE(std::ranges::is_sorted(all[q], std::ranges::greater(), &Link::closeness));
    EXPECT_EQ(few[q], std::vector(all[q].begin(), all[q].begin() + 3));
  }
}

TEST(ReportLinks, AreTheSameOnAnyThreads) {
  const LinkedRing ring(1500, 300, 200, true);
  EXPECT_EQ(ring.links(6, 1), ring.links(6, 7));
}

}  // namespace
}  // namespace moses::report
