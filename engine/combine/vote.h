// From the runs' communities to those that they agree on.
#pragma once

#include <vector>

#include "engine/combine/ballots.h"
#include "engine/layout/search_graph.h"

namespace moses {

struct Nominee {
  Community members;  // connected, and at least two
  double confidence = 0;
  bool is_echo = false;  // most of its copies went into other nominees
};

// The most typical first. No two are equal.
std::vector<Nominee> vote(Pool& pool, const SearchGraph& graph, Ballots& ballots);

// For each of `nodes`, the share of the copies that hold it.
std::vector<double> shares_of(const Ballots& ballots, std::span<const Ballots::Copy> copies,
                              std::span<const NodeId> nodes);

}  // namespace moses
