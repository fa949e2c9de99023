#pragma once

#include <optional>

#include "engine/parallel/groups/search.h"

namespace moses {

// Whether the cover gains more than the same search does in random graphs with these degrees and
// weights. Nothing if the search must stop.
std::optional<bool> is_beyond_chance(const GroupsSearch& search, const GroupsState& state);

// What the cover saves in describing where the edges are, whatever they weigh, less the cost of
// describing the cover. In nats; chance reaches x with a probability of about e^-x.
double evidence(Pool& pool, const GroupsState& state);

}  // namespace moses
