#include "graph/generate/common.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "graph/builder.h"
#include "graph/runtime/random.h"
#include "graph/runtime/sort.h"

#include "graph/runtime/limits.h"

namespace moses::generator {

absl::Status check_share(const char* name, double value) {
  if (value >= 0 && value <= 1) return absl::OkStatus();
  return conflict(name, " must be from 0 to 1, not ", value);
}

absl::Status check_memory(double nodes, double memberships, double edges) {
  constexpr double kGiB = 1 << 30;
  const double needed = (24 * (nodes + edges) + 16 * memberships) / kGiB;
  const double available = static_cast<double>(available_memory()) / kGiB;
  if (needed > available) {
    return conflict(nodes, " nodes with about ", std::round(memberships), " memberships and ",
                    std::round(edges), " edges need ", std::ceil(needed),
                    " GiB of memory, and this process may have ", std::floor(available));
  }
  if (memberships > std::numeric_limits<std::uint32_t>::max()) {
    return conflict(memberships, " memberships are too many for 32-bit ids");
  }
  return absl::OkStatus();
}

void shuffle(Pool& pool, Buffer<std::uint32_t>& items, std::uint64_t seed) {
  constexpr int kKeyBits = 30;
  Buffer<std::uint64_t> keyed(items.size());
  Buffer<std::uint64_t> spare(items.size());
  pool.for_blocks(items.size(), Pool::kCheapGrain, [&](Block block) {
    Random random(seed, block.index);
    for (std::size_t i = block.begin; i < block.end; ++i) {
      keyed[i] = random.below(1 << kKeyBits) << 32 | items[i];
    }
  });
  radix_sort(pool, keyed, spare, kKeyBits, [](std::uint64_t item) { return item >> 32; });
  pool.for_each(items.size(), Pool::kCheapGrain,
                [&](std::size_t i) { items[i] = static_cast<std::uint32_t>(keyed[i]); });
}

PlantedGraph assemble(Pool& pool, NodeId nodes, Buffer<Edge> edges, Cover truth) {
  const Graph graph = build_graph(pool, nodes, std::move(edges)).graph;
  pool.for_each(truth.size(), 256, [&](std::size_t q) {
    std::erase_if(truth[q], [&](NodeId v) { return graph.degree(v) == 0; });
  });
  std::erase_if(truth, [](const Community& members) { return members.size() < 2; });
  std::ranges::sort(truth, [](const Community& a, const Community& b) {
    return a.size() != b.size() ? a.size() > b.size() : a < b;
  });
  truth.erase(std::unique(truth.begin(), truth.end()), truth.end());
  return {graph, std::move(truth)};
}

}  // namespace moses::generator
