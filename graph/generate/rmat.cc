// Each edge halves the adjacency matrix both ways, again and again, until one cell is left.
#include <cmath>
#include <utility>

#include "graph/generate/common.h"
#include "graph/generate/generate.h"
#include "graph/runtime/random.h"

namespace moses {
namespace {

constexpr NodeId kLargestScale = 31;

absl::Status check(const RmatParameters& p) {
  if (p.scale > kLargestScale) {
    return generator::conflict("scale ", p.scale, " is above the limit of ", kLargestScale);
  }
  if (!(p.edge_factor >= 0)) {
    return generator::conflict("edge_factor must be zero or more, not ", p.edge_factor);
  }
  absl::Status status = generator::check_share("a", p.a);
  status.Update(generator::check_share("b", p.b));
  status.Update(generator::check_share("c", p.c));
  if (!status.ok()) return status;
  constexpr double kRounding = 1e-12;
  if (const double sum = p.a + p.b + p.c; sum > 1 + kRounding) {
    return generator::conflict("a, b and c add up to ", sum, ", which is above 1");
  }
  const double nodes = std::ldexp(1, static_cast<int>(p.scale));
  return generator::check_memory(nodes, 0, p.edge_factor * nodes);
}

Edge draw_cell(const RmatParameters& p, Random& random) {
  Edge cell{};
  for (NodeId level = 0; level < p.scale; ++level) {
    const double x = random.unit();
    const bool is_lower = x >= p.a + p.b;
    const bool is_right = x >= (is_lower ? p.a + p.b + p.c : p.a);
    cell = {2 * cell.u + (is_lower ? 1 : 0), 2 * cell.v + (is_right ? 1 : 0)};
  }
  return cell;
}

}  // namespace

absl::StatusOr<PlantedGraph> generate(Pool& pool, const RmatParameters& parameters) {
  if (absl::Status status = check(parameters); !status.ok()) return status;
  const NodeId nodes = NodeId{1} << parameters.scale;
  Random seeds(parameters.seed);
  Buffer<NodeId> ids(nodes);
  pool.for_each(nodes, Pool::kCheapGrain, [&](NodeId v) { ids[v] = v; });
  generator::shuffle(pool, ids, seeds.next());

  Buffer<Edge> edges(static_cast<std::size_t>(parameters.edge_factor * nodes));
  pool.for_blocks(edges.size(), 1024, [&, seed = seeds.next()](Block block) {
    Random random(seed, block.index);
    for (std::size_t i = block.begin; i < block.end; ++i) {
      const Edge cell = draw_cell(parameters, random);
      edges[i] = {ids[cell.u], ids[cell.v]};
    }
  });
  return generator::assemble(pool, nodes, std::move(edges), {});
}

absl::StatusOr<PlantedGraph> generate(const RmatParameters& parameters, int threads) {
  Pool pool(threads);
  return generate(pool, parameters);
}

}  // namespace moses
