// The one mechanism behind moses::update and the tracker.
#pragma once

#include <cstdint>
#include <span>

#include "engine/overlaps.h"
#include "engine/parallel/tuning.h"
#include "graph/change/difference.h"
#include "moses/update.h"

namespace moses {

// A graph with its cover, whose members may be in any order.
struct Earlier {
  const Graph& graph;
  const Cover& cover;
  const StableIds& ids;
  const Fit* fit = nullptr;             // if known: its model, p_out, densities and weights
  std::span<const Overlap> overlaps{};  // if known, and if the nodes keep their order
};

// Sets `overlaps`, if given, to those of the result, or empties them.
absl::StatusOr<Result> update(Pool& pool, const Earlier& earlier, const Graph& graph,
                              const Renumbering& renumbering, const Options& options,
                              const Tuning& tuning, Overlaps* overlaps = nullptr);

// As moses::update, for callers that have a pool.
absl::StatusOr<Result> update(Pool& pool, const LabelledGraph& before, const Cover& cover,
                              const StableIds& ids, const LabelledGraph& after,
                              const Options& options);

// Refuses options that cannot update, and labels that are not the graph's.
absl::Status check_update(const LabelledGraph& input, const Options& options);

}  // namespace moses
