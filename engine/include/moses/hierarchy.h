// All scales of a graph in one run. See docs/levels.md.
#pragma once

#include <vector>

#include "moses/detect.h"
#include "moses/levels.h"

namespace moses {

struct Hierarchy {
  std::vector<Level> levels;  // none if the graph is like a random one
  Outcome outcome = Outcome::kFinished;
  std::vector<PhaseTime> times{};
};

// It chooses the models and resolutions itself, and refuses the options that would do so. If it is
// cut short, it returns the levels that it has.
absl::StatusOr<Hierarchy> hierarchy(const Graph& graph, const Options& options = {});

}  // namespace moses
