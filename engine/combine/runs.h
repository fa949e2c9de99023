// Several searches of one graph, side by side where there are threads for it.
#pragma once

#include <vector>

#include "engine/fitted/fitted.h"

namespace moses {

struct Runs {
  std::vector<Cover> covers;  // of those that finished, in their order
  Outcome outcome = Outcome::kFinished;
  Cover unfinished{};  // what the first had found, if it did not
};

absl::StatusOr<Runs> search_often(Pool& pool, const Fitted::Layout& layout, const Options& options,
                                  const Tuning& tuning);

}  // namespace moses
