#include "io/report/links.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "graph/memberships.h"
#include "graph/runtime/random.h"
#include "graph/runtime/tally.h"

namespace moses::report {
namespace {

constexpr std::size_t kMembersPerPiece = 512;  // so that a giant community is many tasks

// A node in m communities takes every `stride`th term of a sum, and each then counts for `share`.
struct Dealing {
  explicit Dealing(std::size_t m)
      : stride(Pool::count_blocks(m, kMostExactMemberships)),
        share(static_cast<double>(stride) / static_cast<double>(m)) {}

  std::size_t first(std::uint64_t ticket) const { return stride == 1 ? 0 : ticket % stride; }

  std::size_t stride;
  double share;
};

double mean_edge_weight(Pool& pool, const Graph& graph) {
  if (!graph.has_weights()) return 1;
  const auto arcs = static_cast<double>(graph.num_arcs());
  return pool.sum<double>(graph.num_arcs(), Pool::kCheapGrain,
                          [&](ArcId arc) { return graph.weight(arc) / arcs; });
}

struct LinkWeigher {
  // Adds what its member u gives to the links of community q.
  void weigh(std::uint32_t q, NodeId u, Tally<double>& tally) const {
    const auto reach = [&](NodeId v, std::uint64_t ticket, double weight) {
      const auto others = memberships[v];
      if (others.empty()) return;
      const Dealing far(others.size());
      const double amount = weight * far.share;
      for (std::size_t i = far.first(mix(ticket)); i < others.size(); i += far.stride) {
        const std::uint32_t r = others[i];
        if (r != q && families[r] == families[q] && amount > 0) tally.add(r, amount);
      }
    };
    const auto own = memberships[u];
    const auto place = static_cast<std::size_t>(std::ranges::lower_bound(own, q) - own.begin());
    const Dealing near(own.size());
    reach(u, mix(u) + place, loop_weight / static_cast<double>(own.size()));
    const ArcId end = graph.first_arc(u + 1);
    for (ArcId arc = graph.first_arc(u) + near.first(mix(u) + place); arc < end;
         arc += near.stride) {
      reach(graph.head(arc), mix(arc) + place, graph.weight(arc) * near.share);
    }
  }

  const Graph& graph;
  std::span<const std::uint32_t> families;
  Memberships memberships;
  double loop_weight;
};

}  // namespace

std::vector<std::vector<Link>> closest_links(Pool& pool, const Graph& graph, const Cover& cover,
                                             std::span<const std::uint32_t> families,
                                             std::size_t most) {
  const LinkWeigher weigher{graph, families, Memberships(pool, graph.num_nodes(), cover),
                            mean_edge_weight(pool, graph)};
  PerWorker<Tally<double>> tallies(pool, [&] {
    Tally<double> tally;
    tally.make_room(cover.size());
    return tally;
  });

  std::vector<std::uint32_t> owners;  // of the pieces
  std::vector<std::size_t> first_pieces{0};
  for (std::uint32_t q = 0; q < cover.size(); ++q) {
    owners.insert(owners.end(), Pool::count_blocks(cover[q].size(), kMembersPerPiece), q);
    first_pieces.push_back(owners.size());
  }
  std::vector<std::vector<std::pair<std::uint32_t, double>>> weights(owners.size());
  pool.for_each(owners.size(), 1, [&](std::size_t piece, int worker) {
    const std::uint32_t q = owners[piece];
    const std::size_t begin = (piece - first_pieces[q]) * kMembersPerPiece;
    const std::size_t end = std::min(begin + kMembersPerPiece, cover[q].size());
    Tally<double>& tally = tallies[worker];
    for (std::size_t i = begin; i < end; ++i) weigher.weigh(q, cover[q][i], tally);
    tally.drain([&](std::uint32_t r, double weight) { weights[piece].emplace_back(r, weight); });
  });

  std::vector<std::vector<Link>> links(cover.size());
  pool.for_each(cover.size(), 16, [&](std::size_t q, int worker) {
    Tally<double>& tally = tallies[worker];
    for (std::size_t piece = first_pieces[q]; piece < first_pieces[q + 1]; ++piece) {
      for (const auto& [r, weight] : weights[piece]) tally.add(r, weight);
    }
    std::vector<Link> all;
    tally.drain([&](std::uint32_t r, double weight) {
      all.push_back(
          {r, weight / std::sqrt(static_cast<double>(cover[q].size() * cover[r].size()))});
    });
    links[q].resize(std::min(most, all.size()));
    std::ranges::partial_sort_copy(all, links[q], [](const Link& a, const Link& b) {
      return std::pair(b.closeness, a.to) < std::pair(a.closeness, b.to);
    });
  });
  return links;
}

}  // namespace moses::report
