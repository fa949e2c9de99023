// Covers and parameters on their way from the caller to a state.
#pragma once

#include "absl/status/statusor.h"
#include "engine/layout/search_graph.h"
#include "graph/change/difference.h"
#include "moses/cover.h"

namespace moses {

// Refuses a member that the graph lacks. `graph` is what the message calls it.
absl::Status check_members(const Cover& cover, NodeId nodes, const char* graph);

// The cover on the search graph's nodes, with members ascending.
absl::StatusOr<Cover> to_search_graph(Pool& pool, const SearchGraph& graph, const Cover& cover);

// A search starts from a set of communities, so their order and their repeats must not matter. The
// densities of `parameters`, if given, follow. Returns false if there was a repeat.
bool make_canonical(Pool& pool, Cover& cover, Fit* parameters = nullptr);

// An earlier fit's p_out, densities and weights, under the later ids. A new node's weight is 0.
Fit carry_over(Pool& pool, const Fit& fit, const Renumbering& renumbering, NodeId nodes);

}  // namespace moses
