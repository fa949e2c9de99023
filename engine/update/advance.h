// From one moment to the next: through a window if that will do, or else by a pass over the whole
// graph, which also makes up for what windows have left.
#pragma once

#include <span>

#include "engine/parallel/tuning.h"
#include "engine/update/moment.h"
#include "graph/change/edit.h"

namespace moses {

// Fits the cover, whose members are ascending, and searches nothing.
absl::StatusOr<Moment> resume_at(Pool& pool, Moment::Compact compact, Cover cover, StableIds ids,
                                 const Options& options, Backlog backlog);

absl::StatusOr<Moment> advance(Pool& pool, const Moment& now, const Batch& batch,
                               const Options& options, const Tuning& tuning, Twins twins);

// Those that a new node with edges to these ids would get. Without weights, its edges are ordinary.
absl::StatusOr<std::vector<Membership>> place_among(const Moment& now,
                                                    std::span<const NodeId> neighbors,
                                                    std::span<const double> weights,
                                                    const Options& options);

}  // namespace moses
