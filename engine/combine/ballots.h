// The communities of all runs in one list, indexed so that any set's copies are quickly found. Two
// sets are copies if their Jaccard index is at least a half.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/memberships.h"
#include "graph/runtime/tally.h"

namespace moses {

class Ballots {
 public:
  using Id = std::uint32_t;  // by run, and then by place in the run
  struct Copy {
    Id id;
    double jaccard;
  };

  // Members must ascend, here and below. A node in over `hub_memberships` communities of each run
  // is a hub.
  Ballots(Pool& pool, NodeId nodes, std::vector<Cover> runs, std::size_t hub_memberships);

  std::size_t runs() const { return runs_; }
  std::size_t size() const { return communities_.size(); }
  const Community& operator[](Id id) const { return communities_[id]; }
  std::size_t run_of(Id id) const { return run_of_[id]; }

  // By run, and in each the best first.
  std::vector<Copy> copies_of(const Community& members, int worker);
  // The first of each run, of those that pass the test.
  template <typename Test>
  std::vector<Copy> best_of(std::span<const Copy> copies, Test passes) const {
    std::vector<Copy> best;
    for (const Copy copy : copies) {
      if ((best.empty() || run_of(best.back().id) != run_of(copy.id)) && passes(copy.id))
        best.push_back(copy);
    }
    return best;
  }
  std::vector<Copy> best_of(std::span<const Copy> copies) const {
    return best_of(copies, [](Id) { return true; });
  }

 private:
  std::size_t runs_;
  std::size_t hub_memberships_;
  std::vector<std::uint16_t> run_of_;
  Cover communities_;
  Memberships index_;
  PerWorker<Tally<NodeId>> tallies_;
};

}  // namespace moses
