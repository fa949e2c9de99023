#include "io/formats/reading.h"

#include "io/formats/direction.h"

namespace moses {

void Reading::settle(const WeightCheck& check, EdgeList& list,
                     const std::vector<bool>& undirected) {
  if (info.weighted && check.has_fault()) {
    info.weight_fault = std::string(text.error_at(check.where(), check.cause()).message());
  }
  if (!info.weighted || check.has_fault()) list.weights = {};
  if (!info.weighted && is_multigraph && keeps_weights())
    list.weights = pool.filled<double>(list.edges.size(), 1);

  if (is_undirected || is_two_mode) return;
  if (rows) {
    rows = list;
    for (std::size_t i = 0; i < undirected.size(); ++i) {
      if (!undirected[i]) continue;
      rows->edges.push_back({list.edges[i].v, list.edges[i].u});
      if (!list.weights.empty()) rows->weights.push_back(list.weights[i]);
    }
  }
  if (options.mutual) {
    info.one_way = drop_one_way(pool, list, undirected);
  } else {
    first_edges.assign(list.edges.data(),
                       list.edges.data() + std::min(list.edges.size(), kFirstEdges));
  }
}

}  // namespace moses
