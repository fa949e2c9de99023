// Cuts a window out of a moment, in time for the rows of its open nodes and the memberships of
// their neighbours. The order of all in it follows from that of the slots and the ids.
#pragma once

#include <span>
#include <vector>

#include "engine/update/moment.h"

namespace moses {

struct Cut {
  Window window;
  std::vector<NodeId> slots{};             // for each of its nodes
  std::vector<LiveCover::Place> places{};  // for each of its communities
};

// A look-up needs only the communities of the open nodes.
enum class Communities { kAll, kOfOpenNodes };

// The open nodes are ascending, and each has an edge.
Cut cut_window(const Moment& moment, std::span<const NodeId> open, Communities wanted);

// By id.
std::vector<Membership> memberships_at(const Moment& moment, NodeId slot);

}  // namespace moses
