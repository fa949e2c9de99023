// Which community of a later cover is which of an earlier one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "absl/status/status.h"
#include "graph/change/difference.h"
#include "moses/cover.h"

namespace moses {

// Refuses ids that are not those of so many communities.
absl::Status check_ids(const StableIds& ids, std::size_t communities);

// Refuses those of a succession that has given out more than there are.
absl::Status check_next_id(const StableIds& ids);

// The least id that may be given out.
std::uint64_t next_id(const StableIds& ids, std::size_t communities);

// Each community under the later ids, without the members that are gone, and ascending.
Cover carry_over(Pool& pool, const Cover& cover, const Renumbering& renumbering);

struct Succession {
  StableIds ids;
  std::vector<CommunityChange> changes;  // by kind, and then by id
};

// `carried` is `before` carried over, and all members are ascending and below `nodes`. Two
// communities may be one if they share most of the smaller. Of such pairs the most alike go first,
// so after a merge or a split the larger part keeps the id. The first `pinned` of both covers are
// the same communities, whatever their members.
Succession succeed(Pool& pool, NodeId nodes, const Cover& before, const StableIds& ids,
                   const Cover& carried, const Cover& after, std::size_t pinned = 0);

}  // namespace moses
