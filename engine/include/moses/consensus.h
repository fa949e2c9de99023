// What several searches agree on, and how sure each part of that is. Options::runs does all of it
// in one call; these are for searches that ran elsewhere. See docs/confidence.md.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "moses/detect.h"

namespace moses {

// The seed of a run, counted from 0. The first has the caller's own.
std::uint64_t seed_of_run(std::uint64_t seed, std::size_t run);

// Combines from 2 to kMaxRuns covers of any source. Those that detect gave with these options and
// the seeds above combine to the very result of Options::runs.
absl::StatusOr<Result> consensus(const Graph& graph, std::span<const Cover> covers,
                                 const Options& options = {});

}  // namespace moses
