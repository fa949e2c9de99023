#pragma once

#include <span>
#include <vector>

#include "absl/status/status.h"
#include "moses/cover.h"

namespace moses {

// Where each community's memberships begin in a column, and last their number.
std::vector<std::size_t> membership_starts(const Cover& cover);

// The column of the memberships' strengths.
Column::Reals strengths_of(const Fit& fit);

// Refuses a fit that is not of such a graph and cover, and columns that a file could not tell
// apart.
absl::Status check_fit(const Fit& fit, NodeId nodes, const Cover& cover);

// Refuses attributes that lack a name of their own, or a value for each node.
absl::Status check_attributes(std::span<const Attribute> attributes, NodeId nodes);

// Those of a consensus.
std::vector<Column> confidence_columns(Column::Reals of_communities, Column::Reals of_members);

}  // namespace moses
