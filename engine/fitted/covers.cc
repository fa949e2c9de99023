#include "engine/fitted/covers.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "graph/runtime/sort.h"

namespace moses {

absl::Status check_members(const Cover& cover, NodeId nodes, const char* graph) {
  for (std::size_t q = 0; q < cover.size(); ++q) {
    if (const auto v = std::ranges::max_element(cover[q]); v != cover[q].end() && *v >= nodes) {
      return absl::InvalidArgumentError(absl::StrCat("community ", q, " names node ", *v, ", but ",
                                                     graph, " has only ", nodes, " nodes"));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Cover> to_search_graph(Pool& pool, const SearchGraph& graph, const Cover& cover) {
  Cover inner(cover.size());
  const auto faults = pool.gather<absl::Status>(cover.size(), 64, [&](std::size_t q, auto& out) {
    Community& members = inner[q] = cover[q];
    ensure_sorted(members);
    if (const auto twice = std::ranges::adjacent_find(members); twice != members.end()) {
      out.push_back(absl::InvalidArgumentError(
          absl::StrCat("community ", q, " names node ", *twice, " twice")));
    }
    for (NodeId& v : members) v = graph.internal(v);
    std::erase(members, SearchGraph::kIsolated);
    ensure_sorted(members);
  });
  if (!faults.empty()) return faults.front();
  return inner;
}

void make_canonical(Pool& pool, Cover& cover, std::vector<std::int64_t>* rates) {
  Buffer<std::uint32_t> order(cover.size());
  std::iota(order.begin(), order.end(), 0);
  merge_sort(pool, order, [&](std::uint32_t p, std::uint32_t q) { return cover[p] < cover[q]; });
  Cover distinct;
  std::vector<std::int64_t> kept;
  for (const std::uint32_t q : order) {
    if (cover[q].size() < 2 || (!distinct.empty() && distinct.back() == cover[q])) continue;
    distinct.push_back(std::move(cover[q]));
    if (rates != nullptr) kept.push_back((*rates)[q]);
  }
  cover = std::move(distinct);
  if (rates != nullptr) *rates = std::move(kept);
}

Parameters carry_over(Pool& pool, const Parameters& parameters, const Renumbering& renumbering,
                      NodeId nodes) {
  Parameters carried = {parameters.constants, parameters.rates, std::vector<std::int64_t>(nodes)};
  pool.for_each(parameters.weights.size(), Pool::kCheapGrain, [&](NodeId v) {
    if (renumbering[v] != Renumbering::kGone)
      carried.weights[renumbering[v]] = parameters.weights[v];
  });
  return carried;
}

}  // namespace moses
