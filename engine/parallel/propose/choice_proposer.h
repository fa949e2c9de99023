// Chooses a node's memberships afresh under the groups model: the best community, and then each
// other that is still worth a membership's price. One for each worker.
#pragma once

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>
#include <vector>

#include "engine/model/groups_model.h"
#include "engine/parallel/proposal.h"
#include "engine/parallel/tuning.h"
#include "graph/runtime/tally.h"

namespace moses {

class ChoiceProposer {
 public:
  using Proposal = NodeProposal<GroupsModel>;

  ChoiceProposer(const State<GroupsModel>& state, const Tuning& tuning)
      : state_(state), graph_(state.graph()), model_(state.model()), tuning_(tuning.choices) {}

  Work work() const { return work_; }  // so far

  // Only one whose exact gain is positive.
  std::optional<Proposal> propose(NodeId v) {
    node_ = v;
    work_ += kWorkPerRow + graph_.degree(v);
    rank_options();
    choose();
    std::ranges::sort(chosen_);
    return std::ranges::equal(chosen_, state_.memberships(v)) ? std::nullopt : describe();
  }

 private:
  using Load = GroupsModel::Load;

  // What the node's terms would gain from one more membership.
  double next_membership() const {
    return to_nats(model_.node_term(chosen_.size() + 1) - model_.node_term(chosen_.size()));
  }

  // In nats, what the community's term loses to the node.
  double toll(CommunityId q) const {
    const RatedCommunity<GroupsModel>& community = state_.community(q);
    const GroupsModel::Units own = model_.mass(node_).sum;
    const bool is_in = state_.memberships(node_).contains(q);
    return (GroupsModel::rate(community.rate) + model_.charge()) * model_.volume(own) *
               model_.volume(community.mass.sum - (is_in ? own : 0)) -
           model_.growth_prior(community.mass.size - (is_in ? 1 : 0));
  }

  // What an edge of weight 1 and this load gains from the community.
  double edge_gain(Load load, CommunityId q) const {
    return portable::quick_log(1 + GroupsModel::rate(state_.community(q).rate) /
                                       (model_.background_rate() + GroupsModel::rate(load)));
  }

  // The neighbours' communities, by what each would gain as the node's only one.
  void rank_options() {
    weights_.make_room(state_.num_ids());
    for (ArcId arc = graph_.first_arc(node_); arc < graph_.end_arc(node_); ++arc) {
      const CommunityIds& theirs = state_.memberships(graph_.head(arc));
      if (theirs.size() > tuning_.hub_memberships) continue;
      for (const CommunityId q : theirs) weights_.add(q, model_.edge_weight(arc));
    }
    options_.clear();
    const double least = to_nats(model_.node_term(0));
    weights_.drain([&](CommunityId q, double weight) {
      if (const double gain = weight * edge_gain(0, q) - toll(q); gain > least)
        options_.emplace_back(-gain, q);
    });
    const std::size_t tries = std::min(options_.size(), tuning_.most_tries);
    std::ranges::partial_sort(options_, options_.begin() + static_cast<std::ptrdiff_t>(tries));
    options_.resize(tries);
  }

  void choose() {
    chosen_.clear();
    for (const CommunityId q : state_.memberships(node_)) {
      if (state_.community(q).mass.size <= 2) chosen_.push_back(q);  // it cannot be left
    }
    for (const auto& [loss, q] : options_) {
      if (next_membership() - loss <= 0) break;  // beside others it can only gain less
      if (std::ranges::count(chosen_, q) > 0) continue;
      if (chosen_.empty() || next_membership() + gain_beside_chosen(q) > 0) chosen_.push_back(q);
    }
  }

  Load chosen_load(NodeId u) const {
    Load load = 0;
    for (const CommunityId q : chosen_)
      load += state_.memberships(u).contains(q) ? state_.community(q).rate : 0;
    return load;
  }

  double gain_beside_chosen(CommunityId q) const {
    double gain = -toll(q);
    for (ArcId arc = graph_.first_arc(node_); arc < graph_.end_arc(node_); ++arc) {
      const NodeId u = graph_.head(arc);
      if (state_.memberships(u).contains(q))
        gain += model_.edge_weight(arc) * edge_gain(chosen_load(u), q);
    }
    return gain;
  }

  // The estimates above chose the memberships. What those change is counted afresh.
  std::optional<Proposal> describe() const {
    Proposal proposal = {.node = node_, .flips = {}, .changes = {}};
    const CommunityIds& own = state_.memberships(node_);
    std::vector<CommunityId> flipped;
    std::ranges::set_symmetric_difference(chosen_, own, std::back_inserter(flipped));
    for (const CommunityId q : flipped) proposal.flips.push_back({q, !own.contains(q)});
    for (NodeId rank = 0; rank < graph_.degree(node_); ++rank) {
      const ArcId arc = graph_.first_arc(node_) + rank;
      const Load delta = chosen_load(graph_.head(arc)) - state_.load(arc);
      if (delta == 0) continue;
      proposal.changes.push_back({rank, delta});
      proposal.edge_gain +=
          state_.edge_change(node_, graph_.head(arc), arc, state_.load(arc), delta);
    }
    if (proposal.edge_gain + membership_gain(state_, proposal) <= 0) return std::nullopt;
    return proposal;
  }

  const State<GroupsModel>& state_;
  const SearchGraph& graph_;
  const GroupsModel& model_;
  Tuning::Choices tuning_;
  Work work_ = 0;
  NodeId node_ = 0;
  Tally<double> weights_;
  std::vector<std::pair<double, CommunityId>> options_;
  std::vector<CommunityId> chosen_;
};

}  // namespace moses
