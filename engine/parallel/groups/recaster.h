// Proposes births, merges and splits under the groups model, by partitioning a few nodes afresh.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/parallel/groups/search.h"
#include "engine/parallel/partition/cycles.h"
#include "engine/parallel/proposal.h"

namespace moses {

class Recaster {
 public:
  using Proposal = CommunityProposal<GroupsModel>;

  Recaster(const GroupsSearch& search, const GroupsState& state);

  // One for each community that these nodes, which are ascending, would form among themselves.
  std::vector<Proposal> births(std::span<const NodeId> nodes);
  // Replaces a community, and the one that it has most to do with, by what their nodes would form.
  Proposal recast(CommunityId q);
  Proposal removal(CommunityId q);

 private:
  using Communities = std::vector<RatedCommunity<GroupsModel>>;

  Communities partition(std::span<const NodeId> nodes);
  // `nodes` are the members of them all. Those added must not overlap.
  Proposal replace(std::span<const NodeId> nodes, std::span<const CommunityId> removed,
                   Communities added);
  std::optional<CommunityId> partner_of(CommunityId q);

  const GroupsState& state_;
  const SearchGraph& graph_;
  const GroupsModel& model_;
  Workshop shop_;
  Level whole_;
  Labelling places_;  // no part, but during a call
  Tally<double> weights_;
};

}  // namespace moses
