// Finds how a community meets those of another cover, without walking all that a hub is in.
//
// Communities of one size that hold the same hubs are peers: whoever meets them in hubs only, or
// not at all, meets them all alike. So only the other nodes are followed to each community.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/memberships.h"
#include "graph/runtime/pool.h"
#include "moses/cover.h"

namespace moses {

struct Meeting {
  NodeId size;    // of the other community
  NodeId common;  // the nodes that are in both
};

class MeetingIndex {
 public:
  // One for each thread.
  struct Scratch {
    std::vector<NodeId> common;     // for each community, without the hubs
    std::vector<NodeId> hubs;       // for each class of peers, the common hubs
    std::vector<std::size_t> seen;  // for each class, how many of it were met outside hubs
    std::vector<std::uint32_t> met{};
    std::vector<std::uint32_t> met_classes{};
    std::vector<Meeting> meetings{};
  };

  // Members must be ascending, and below `nodes`.
  MeetingIndex(Pool& pool, NodeId nodes, const Cover& cover);

  Scratch make_scratch() const;

  // Each way in which the cover's communities meet this one, at least once. Those with no common
  // node are left out, unless the two hold half of all nodes.
  std::span<const Meeting> meetings(const Community& community, Scratch& scratch) const;

 private:
  struct Peers {
    NodeId size;
    std::size_t count = 0;
  };

  bool is_hub(NodeId v) const { return memberships_[v].size() > most_walked_; }
  // Fills `classes_` and `class_of_`, and returns the hubs of each class.
  Cover find_peers(Pool& pool, const Cover& cover);

  Memberships memberships_;
  std::size_t most_walked_;
  std::vector<Peers> classes_;  // by falling size
  std::vector<std::uint32_t> class_of_;
  Memberships classes_of_hub_;
};

}  // namespace moses
