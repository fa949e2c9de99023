// The fast path for rows that are two numbers and nothing else.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "graph/runtime/kernels.h"
#include "moses/graph.h"

namespace moses {

// The number that a label is, if it prints as it was written: 7, but not 007 or +7.
std::optional<NodeId> canonical_number(std::string_view label);

struct PairRule {
  char delimiter;  // a space also stands for a tab
  NodeId least;
  std::uint64_t most;
};

// Takes whole rows from the front of the text for as long as they are two canonical numbers.
void take_number_pairs(std::string_view& text, const PairRule& rule, std::vector<Edge>& edges,
                       const Kernels& kernels = best_kernels());

}  // namespace moses
