// All that is compiled once for each model. Covers come in under the search graph's ids, and
// results go out under the caller's.
#pragma once

#include <memory>
#include <optional>

#include "absl/status/statusor.h"
#include "engine/monitor.h"
#include "engine/overlaps.h"
#include "engine/parallel/focus.h"
#include "engine/parallel/tuning.h"
#include "engine/search_graph.h"
#include "moses/detect.h"

namespace moses {

struct Start {
  Cover cover;             // no duplicates, and each community has two or more members, ascending
  std::optional<Fit> fit;  // its earlier p_out, densities and weights; a new node's weight is 0
  Overlaps* overlaps = nullptr;  // those of the cover, which the result's replace
};

// What a model's find_cover hands to its solver.
template <CommunityModel M>
struct Found {
  std::unique_ptr<State<M>> state;
  std::optional<bool> beyond_chance{};
};

template <typename M>
struct Solver {
  // With a focus, only that part of the start is searched again.
  static absl::StatusOr<Result> detect(Pool& pool, const SearchGraph& graph, M model, Start start,
                                       const std::optional<Focus>& focus, const Options& options,
                                       const Tuning& tuning, Monitor& monitor);
  // Members are ascending. `given` is the same cover as the caller has it.
  static absl::StatusOr<Fit> score(Pool& pool, const SearchGraph& graph, M model, Cover cover,
                                   const Cover& given);
};

}  // namespace moses
