#include "graph/memberships.h"

#include <algorithm>

#include "graph/runtime/runs.h"

namespace moses {

Memberships::Memberships(Pool& pool, NodeId nodes, const Cover& cover)
    : offsets_(pool.filled<std::uint64_t>(std::size_t{nodes} + 1, 0)) {
  // Entry v + 1 holds v's count, then its start, and once its row is filled its end.
  const std::span<std::uint64_t> cursors = std::span(offsets_).subspan(1);
  for_each_stretch(pool, cover, [&](std::size_t, std::span<const NodeId> members) {
    for (const NodeId v : members) shared_add(cursors[v], 1);
  });
  communities_.resize(pool.exclusive_scan(cursors));
  for_each_stretch(pool, cover, [&](std::size_t q, std::span<const NodeId> members) {
    for (const NodeId v : members) {
      communities_[shared_add(cursors[v], 1)] = static_cast<std::uint32_t>(q);
    }
  });
  pool.for_each(nodes, 1024, [&](std::size_t v) {
    std::sort(communities_.data() + offsets_[v], communities_.data() + offsets_[v + 1]);
  });
}

}  // namespace moses
