// A cover with its parameters that changes in time for what is touched: lists that stay as they
// are, and over them those that have changed. It is a value, like the LiveGraph whose slots it
// speaks in.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/model/parameters.h"
#include "graph/change/patches.h"
#include "graph/runtime/pool.h"

namespace moses {

// A cover under a graph's slots or ids, with a rate for each community.
struct ListedCover {
  Cover cover;
  StableIds ids;
  Parameters parameters;
};

class LiveCover {
 public:
  // Communities have places in the order of their ids, and one that has ended keeps its place. So
  // that order does not depend on when the lists were made.
  using Place = std::uint32_t;

  struct Entry {
    std::uint64_t id = 0;
    std::span<const NodeId> members{};  // ascending
    std::int64_t rate = 0;
    Sums sums{};
    std::uint64_t fingerprint = 0;
    std::shared_ptr<const Community> storage{};
  };

  // Members must be ascending.
  LiveCover(Pool& pool, const Cover& cover, const StableIds& ids, const Parameters& parameters);

  // In the order of their ids, and with the weights of so many slots. It has no constants.
  ListedCover list(Pool& pool, NodeId slots) const;

  std::size_t size() const { return size_; }
  std::uint64_t next_id() const { return next_id_; }
  double inner_pairs() const { return inner_pairs_; }

  const Entry& operator[](Place q) const;
  std::optional<Place> find(std::uint64_t id) const;

  std::span<const Place> of(NodeId v) const;  // ascending
  bool holds(Place q, NodeId v) const;
  std::vector<Place> shared(NodeId u, NodeId v) const;
  std::int64_t weight(NodeId v) const;

  void set_weight(NodeId v, std::int64_t weight);
  // With no members, it ends. Appends the nodes that joined or left to `moved`.
  void set(Place q, Community members, std::int64_t rate, std::vector<NodeId>& moved);
  // With the next id, and no members yet.
  Place add();

 private:
  struct Base;
  struct Node {
    std::vector<Place> places;
    std::int64_t weight;
  };

  Node node(NodeId v) const;
  void replace(Place q, Entry entry);

  std::shared_ptr<const Base> base_;
  Patches<Entry> entries_;
  Patches<Node> nodes_;
  Place places_;
  std::size_t size_ = 0;
  std::uint64_t next_id_;
  double inner_pairs_ = 0;
};

}  // namespace moses
