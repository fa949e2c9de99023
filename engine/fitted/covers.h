// Covers and parameters on their way from the caller to a state.
#pragma once

#include "absl/status/statusor.h"
#include "engine/layout/search_graph.h"
#include "engine/model/parameters.h"
#include "graph/change/difference.h"
#include "moses/cover.h"

namespace moses {

// Refuses a member that the graph lacks. `graph` is what the message calls it.
absl::Status check_members(const Cover& cover, NodeId nodes, const char* graph);

// The cover on the search graph's nodes, with members ascending.
absl::StatusOr<Cover> to_search_graph(Pool& pool, const SearchGraph& graph, const Cover& cover);

// The order of a result's communities.
inline bool comes_first(const Community& one, const Community& other) {
  return one.size() != other.size() ? one.size() > other.size() : one < other;
}

// A search starts from a set of communities, so their order and their repeats must not matter. The
// rates, if there are any, follow.
void make_canonical(Pool& pool, Cover& cover, std::vector<std::int64_t>* rates = nullptr);

// With the weights under the later ids. A new node's is 0.
Parameters carry_over(Pool& pool, const Parameters& parameters, const Renumbering& renumbering,
                      NodeId nodes);

}  // namespace moses
