// Proposes births, merges and splits under the groups model, by partitioning a few nodes afresh.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/parallel/groups/cycles.h"
#include "engine/parallel/groups/search.h"
#include "engine/parallel/proposal.h"

namespace moses {

class Recaster {
 public:
  using Proposal = CommunityProposal<GroupsModel>;

  Recaster(const GroupsSearch& search, const GroupsState& state);

  // One for each community that these nodes, which are ascending, would form among themselves.
  std::vector<Proposal> births(std::span<const NodeId> nodes);
  // Each replaces a community, and the one that it has most to do with, by what their nodes would
  // form. Only one proposal can take a community, so a partner goes to the closest that wants it,
  // and the others are recast alone.
  std::vector<Proposal> recasts(std::span<const CommunityId> chosen);
  std::vector<Proposal> removals(std::span<const CommunityId> chosen);

 private:
  using Communities = std::vector<RatedCommunity<GroupsModel>>;
  struct Pair {
    CommunityId chosen;
    CommunityId partner;  // the same, if it has none
    double closeness;
  };
  struct Scratch {
    std::unique_ptr<Pool> alone;  // for the loops inside a task
    Labelling places;             // no part, but during a call
    Tally<double> weights;
  };

  Pair pair_up(CommunityId q, Scratch& scratch) const;
  Proposal recast(const Pair& pair, Pool& pool, Scratch& scratch) const;
  Communities partition(std::span<const NodeId> nodes, Pool& pool, Scratch& scratch) const;
  // `nodes` are the members of them all. Those added must not overlap.
  Proposal replace(std::span<const NodeId> nodes, std::span<const CommunityId> removed,
                   Communities added, Scratch& scratch) const;

  const GroupsSearch& search_;
  Pool& pool_;
  const GroupsState& state_;
  const SearchGraph& graph_;
  const GroupsModel& model_;
  CoarseGraph whole_;
  PerWorker<Scratch> scratch_;
};

}  // namespace moses
