// Draws from the MOSES model: each community joins each pair of its members with chance p_in, and
// the background joins any pair with chance p_out. The gaps between successes are geometric, so
// the pairs that stay apart cost nothing.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "graph/generate/common.h"
#include "graph/generate/generate.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/random.h"

namespace moses {
namespace {

using generator::conflict;

class Coin {
 public:
  explicit Coin(double chance) : log_miss_(std::log1p(-chance)) {}

  // Tosses it `tosses` times, and calls hit(i) for each toss i that succeeds.
  template <typename Hit>
  void toss(Random& random, NodeId tosses, Hit hit) const {
    if (log_miss_ == 0) return;
    for (std::uint64_t i = 0;; ++i) {
      const double misses = std::log(1 - random.unit()) / log_miss_;
      if (misses >= static_cast<double>(tosses - i)) return;
      i += static_cast<std::uint64_t>(misses);
      hit(static_cast<NodeId>(i));
    }
  }

 private:
  double log_miss_;
};

// Floyd's sampling: one draw for each member, however full the community is.
Community draw_members(Random& random, NodeId nodes, NodeId size) {
  HashSet<NodeId> chosen;
  chosen.reserve(size);
  for (NodeId last = nodes - size; last < nodes; ++last) {
    if (!chosen.insert(static_cast<NodeId>(random.below(last + 1))).second) chosen.insert(last);
  }
  Community members(chosen.begin(), chosen.end());
  std::ranges::sort(members);
  return members;
}

// A row pairs one member of a community with those before it, so a giant community is many tasks.
// The rows of the background follow the last community's.
Buffer<Edge> draw_edges(Pool& pool, NodeId nodes, const Cover& cover, Coin inside, Coin anywhere,
                        std::uint64_t seed) {
  std::vector<std::size_t> starts(cover.size() + 1);
  for (std::size_t q = 0; q < cover.size(); ++q) starts[q + 1] = starts[q] + cover[q].size();
  return pool.gather<Edge>(starts.back() + nodes, 1024, [&](std::size_t row, auto& out) {
    Random random(seed, row);
    const std::size_t q = std::ranges::upper_bound(starts, row) - starts.begin() - 1;
    const auto i = static_cast<NodeId>(row - starts[q]);
    if (q < cover.size()) {
      inside.toss(random, i, [&](NodeId j) { out.push_back({cover[q][j], cover[q][i]}); });
    } else {
      anywhere.toss(random, i, [&](NodeId j) { out.push_back({j, i}); });
    }
  });
}

absl::Status check_sizes(const char* least_name, NodeId least, const char* most_name, NodeId most,
                         NodeId nodes) {
  if (least < 2) return conflict(least_name, " must be at least 2, not ", least);
  if (least > most) return conflict(least_name, " ", least, " is above ", most_name, " ", most);
  if (most > nodes) return conflict(most_name, " ", most, " is above nodes ", nodes);
  return absl::OkStatus();
}

// The sizes must have been checked.
absl::StatusOr<PlantedGraph> plant(Pool& pool, const ModelParameters& p) {
  if (!(p.overlap >= 0) || std::isinf(p.overlap)) {
    return conflict("overlap must be a finite number from 0 up, not ", p.overlap);
  }
  const double nodes = p.nodes;
  const double p_out = p.p_out.value_or(std::min(1.0, 3 * p.overlap / nodes));
  const double mean_size = (static_cast<double>(p.min_size) + p.max_size) / 2;
  const double communities = std::round(nodes * p.overlap / mean_size);
  const double spread = p.max_size - p.min_size;
  const double mean_pairs = (mean_size * (mean_size - 1) + spread * (spread + 2) / 12) / 2;
  absl::Status status = generator::check_share("p_in", p.p_in);
  status.Update(generator::check_share("p_out", p_out));
  status.Update(
      generator::check_memory(nodes, communities * mean_size,
                              communities * mean_pairs * p.p_in + nodes * (nodes - 1) / 2 * p_out));
  if (!status.ok()) return status;
  if (communities == 0 && p.overlap > 0) {
    return conflict("overlap ", p.overlap, " on ", p.nodes,
                    " nodes is too little for one community of ", mean_size);
  }

  Random seeds(p.seed);
  Cover cover(static_cast<std::size_t>(communities));
  pool.for_each(cover.size(), 64, [&, seed = seeds.next()](std::size_t q) {
    Random random(seed, q);
    const auto size = static_cast<NodeId>(p.min_size + random.below(p.max_size - p.min_size + 1));
    cover[q] = draw_members(random, p.nodes, size);
  });
  Buffer<Edge> edges = draw_edges(pool, p.nodes, cover, Coin(p.p_in), Coin(p_out), seeds.next());
  return generator::assemble(pool, p.nodes, std::move(edges), std::move(cover));
}

}  // namespace

absl::StatusOr<PlantedGraph> generate(Pool& pool, const ModelParameters& parameters) {
  absl::Status status = check_sizes("min_size", parameters.min_size, "max_size",
                                    parameters.max_size, parameters.nodes);
  if (!status.ok()) return status;
  return plant(pool, parameters);
}

absl::StatusOr<PlantedGraph> generate(Pool& pool, const CliquesParameters& parameters) {
  absl::Status status =
      check_sizes("size", parameters.size, "size", parameters.size, parameters.nodes);
  if (!status.ok()) return status;
  return plant(pool, {.nodes = parameters.nodes,
                      .overlap = parameters.overlap,
                      .min_size = parameters.size,
                      .max_size = parameters.size,
                      .p_in = parameters.p_in,
                      .p_out = parameters.p_out.value_or(std::min(1.0, 10.0 / parameters.nodes)),
                      .seed = parameters.seed});
}

absl::StatusOr<PlantedGraph> generate(const ModelParameters& parameters, int threads) {
  Pool pool(threads);
  return generate(pool, parameters);
}

absl::StatusOr<PlantedGraph> generate(const CliquesParameters& parameters, int threads) {
  Pool pool(threads);
  return generate(pool, parameters);
}

}  // namespace moses
