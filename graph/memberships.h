#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"
#include "moses/cover.h"

namespace moses {

// The inverted index of a cover: for each node, the communities that hold it.
class Memberships {
 public:
  // Every member must be below `nodes`. Members may be in any order.
  Memberships(Pool& pool, NodeId nodes, const Cover& cover);

  NodeId num_nodes() const { return static_cast<NodeId>(offsets_.size() - 1); }
  std::size_t total() const { return communities_.size(); }

  // Positions in the cover, ascending.
  std::span<const std::uint32_t> operator[](NodeId v) const {
    return {communities_.data() + offsets_[v], communities_.data() + offsets_[v + 1]};
  }

 private:
  Buffer<std::uint64_t> offsets_;
  Buffer<std::uint32_t> communities_;
};

}  // namespace moses
