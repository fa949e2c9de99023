// The overlapping LFR benchmark: draw a cover, plan each node's degree inside each community and
// outside all of them, wire each community and the outside on its own, and mend the clashes. Every
// step has a bounded number of tries. A few edges may find no place; too many are an error.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "graph/generate/common.h"
#include "graph/generate/degree_sequence.h"
#include "graph/generate/generate.h"
#include "graph/generate/lfr_cover.h"
#include "graph/generate/lfr_degrees.h"
#include "graph/generate/power_law.h"
#include "graph/generate/rewire.h"
#include "graph/memberships.h"
#include "graph/runtime/pages.h"

namespace moses {
namespace generator {
namespace {

constexpr double kMaxExponent = 20;
constexpr double kRounding = 1e-9;

// One edge in this many may be left out, inside communities and between them alike.
constexpr std::size_t kEdgesPerLoss = 10;

absl::Status check_ranges(const LfrParameters& p) {
  if (!(p.k >= 1)) return conflict("k must be at least 1, not ", p.k);
  if (p.k > p.maxk) return conflict("k ", p.k, " is above maxk ", p.maxk);
  if (p.maxk >= p.nodes) return conflict("maxk ", p.maxk, " must be below nodes ", p.nodes);
  if (p.minc < 2) return conflict("minc must be at least 2, not ", p.minc);
  if (p.minc > p.maxc) return conflict("minc ", p.minc, " is above maxc ", p.maxc);
  if (p.maxc > p.nodes) return conflict("maxc ", p.maxc, " is above nodes ", p.nodes);
  if (p.on > p.nodes) return conflict("on ", p.on, " is above nodes ", p.nodes);
  if (p.on > 0 && p.om == 0) return conflict("om must be at least 1 when on is ", p.on);
  for (const auto& [name, exponent] : {std::pair("t1", p.t1), std::pair("t2", p.t2)}) {
    if (exponent >= 0 && exponent <= kMaxExponent) continue;
    return conflict(name, " must be from 0 to ", kMaxExponent, ", not ", exponent,
                    " (2 stands for the power -2)");
  }
  return check_share("mu", p.mu);
}

absl::Status check_room(const LfrParameters& p) {
  const std::uint64_t total = count_memberships(p);
  const std::uint64_t most_communities = total / p.minc;
  const NodeId om = p.on > 0 ? p.om : 1;
  if (most_communities * p.maxc < total) {
    return conflict("no sizes from minc ", p.minc, " to maxc ", p.maxc, " add up to the ", total,
                    " memberships that nodes, on and om ask for");
  }
  if (most_communities < om) {
    return conflict("om ", om, " is above the ", most_communities, " communities of minc ", p.minc,
                    " that ", total, " memberships can fill");
  }
  const double room = static_cast<double>(om) * (p.maxc - 1);
  if ((1 - p.mu) * p.maxk > room + kRounding) {
    return conflict("maxk ", p.maxk, " at mu ", p.mu, " needs ", (1 - p.mu) * p.maxk,
                    " neighbours inside a node's communities, but ", om, " of maxc ", p.maxc,
                    om == 1 ? " offers " : " offer ", room);
  }
  if (p.mu * p.maxk > p.nodes - p.minc + kRounding) {
    return conflict("maxk ", p.maxk, " at mu ", p.mu, " needs ", p.mu * p.maxk,
                    " neighbours outside a node's communities, but minc ", p.minc, " leaves ",
                    p.nodes - p.minc, " of nodes ", p.nodes);
  }
  return check_memory(p.nodes, static_cast<double>(total), p.k * p.nodes / 2);
}

absl::StatusOr<Buffer<Edge>> wire_inside(Pool& pool, const LfrParameters& p, const Cover& cover,
                                         const DegreePlan& plan, Random& random) {
  std::vector<std::size_t> starts(cover.size() + 1);
  const std::uint64_t seed = random.next();
  const std::size_t grain = std::max<std::size_t>(1, 1024 / p.maxc);
  Buffer<Edge> edges = pool.gather<Edge>(cover.size(), grain, [&](std::size_t q, auto& out) {
    Random own(seed, q);
    const std::vector<Edge> local = realise_degrees(plan.inside[q], own);
    for (const Edge e : local) out.push_back({cover[q][e.u], cover[q][e.v]});
    starts[q] = local.size();
  });
  pool.exclusive_scan<std::size_t>(starts);

  // Making a community's sum even may cost it half an edge.
  const std::size_t wanted = plan.wanted_inside / 2;
  const std::size_t needed = wanted - std::min(wanted, wanted / kEdgesPerLoss + cover.size() / 2);
  bool enough = edges.size() >= needed;
  if (enough && p.on > 0 && p.om > 1) {
    const std::size_t spare = edges.size() - needed;
    const auto never = [](Edge) { return false; };
    enough = rewire(pool, p.nodes, edges, starts, never, spare, random.next()) <= spare;
  }
  if (enough) return edges;
  return conflict("communities of minc ", p.minc, " to maxc ", p.maxc,
                  " are too small for the edges that k ", p.k, ", maxk ", p.maxk, " and mu ", p.mu,
                  " put inside them: over a tenth find no place");
}

bool share_a_community(const Memberships& memberships, Edge e) {
  return std::ranges::any_of(memberships[e.u], [others = memberships[e.v]](std::uint32_t q) {
    return std::ranges::binary_search(others, q);
  });
}

absl::StatusOr<Buffer<Edge>> wire_outside(Pool& pool, const LfrParameters& p,
                                          const Memberships& memberships, const DegreePlan& plan,
                                          Random& random) {
  Buffer<NodeId> stubs = pool.gather<NodeId>(p.nodes, 1024, [&](std::size_t v, auto& out) {
    out.insert(out.end(), plan.outside[v], static_cast<NodeId>(v));
  });
  shuffle(pool, stubs, random.next());
  Buffer<Edge> edges(stubs.size() / 2);
  pool.for_each(edges.size(), Pool::kCheapGrain, [&](std::size_t i) {
    edges[i] = {stubs[2 * i], stubs[2 * i + 1]};
  });
  const std::array<std::size_t, 2> starts = {0, edges.size()};
  const std::size_t spare = edges.size() / kEdgesPerLoss + 2;  // a handful may all be unlucky
  const auto barred = [&](Edge e) { return share_a_community(memberships, e); };
  if (rewire(pool, p.nodes, edges, starts, barred, spare, random.next()) <= spare) return edges;
  return conflict("too few pairs of nodes share no community for the edges that k ", p.k,
                  " and mu ", p.mu, " put between them; raise nodes, or lower mu, om or maxc");
}

absl::StatusOr<PlantedGraph> draw_lfr(Pool& pool, const LfrParameters& p) {
  if (absl::Status status = check_ranges(p); !status.ok()) return status;
  if (absl::Status status = check_room(p); !status.ok()) return status;
  const PowerLaw degrees = PowerLaw::with_mean(p.k, p.maxk, p.t1);
  if (degrees.mean() > p.k * (1 + kRounding)) {
    return conflict("k ", p.k, " is below ", degrees.mean(),
                    ", the mean of degrees from 1 to maxk ", p.maxk, " at t1 ", p.t1);
  }

  Random random(p.seed);
  absl::StatusOr<Cover> cover = draw_lfr_cover(pool, p, random);
  if (!cover.ok()) return cover.status();
  const Memberships memberships(pool, p.nodes, *cover);
  const DegreePlan plan = plan_degrees(pool, *cover, memberships, degrees, p.mu, random);
  absl::StatusOr<Buffer<Edge>> outside = wire_outside(pool, p, memberships, plan, random);
  if (!outside.ok()) return outside.status();
  absl::StatusOr<Buffer<Edge>> inside = wire_inside(pool, p, *cover, plan, random);
  if (!inside.ok()) return inside.status();

  Buffer<Edge> edges(inside->size() + outside->size());
  pool.for_each(edges.size(), Pool::kCheapGrain, [&](std::size_t i) {
    edges[i] = i < inside->size() ? (*inside)[i] : (*outside)[i - inside->size()];
  });
  discard(pool, *inside);
  discard(pool, *outside);
  return assemble(pool, p.nodes, std::move(edges), *std::move(cover));
}

}  // namespace
}  // namespace generator

absl::StatusOr<PlantedGraph> generate(Pool& pool, const LfrParameters& parameters) {
  return generator::draw_lfr(pool, parameters);
}

absl::StatusOr<PlantedGraph> generate(const LfrParameters& parameters, int threads) {
  Pool pool(threads);
  return generate(pool, parameters);
}

}  // namespace moses
