#pragma once

#include "engine/parallel/focus.h"
#include "engine/parallel/groups/search.h"

namespace moses {

// One round on what a change of the graph has touched. A given count stays as it is.
void mend_groups(const GroupsSearch& search, GroupsState& state, const Focus& focus);

}  // namespace moses
