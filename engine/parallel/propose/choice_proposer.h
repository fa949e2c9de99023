// Chooses a node's memberships afresh under the groups model: the best community, and then each
// other that is still worth a membership's price. One for each worker.
#pragma once

#include <algorithm>
#include <iterator>
#include <optional>
#include <span>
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
  struct Link {
    CommunityId community;
    NodeId rank;  // of the neighbour that is in it
  };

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

  // Lays the neighbours' memberships end to end, so that later loops have no branch for each.
  void list_links() {
    constexpr std::uint32_t kStride = 4;
    const std::span<const NodeId> row = graph_.neighbors(node_);
    hubs_.clear();
    std::size_t end = 0;
    for (NodeId rank = 0; rank < row.size(); ++rank) {
      const CommunityIds& theirs = state_.memberships(row[rank]);
      if (theirs.size() > tuning_.hub_memberships) {
        hubs_.push_back(rank);
        continue;
      }
      if (room_.size() < end + theirs.size() + kStride)
        room_.resize(2 * (end + theirs.size() + kStride));
      std::uint32_t copied = 0;
      do {
        for (std::uint32_t i = copied; i < copied + kStride; ++i)
          room_[end + i] = {theirs.begin()[i], rank};
      } while ((copied += kStride) < theirs.size());
      end += theirs.size();
    }
    links_ = {room_.data(), end};
  }

  // The neighbours' communities, by what each would gain as the node's only one.
  void rank_options() {
    weights_.make_room(state_.num_ids());
    list_links();
    const ArcId first = graph_.first_arc(node_);
    weights_.add_many(links_.size(), [&](auto add) {
      for (const auto& [q, rank] : links_) add(q, model_.edge_weight(first + rank));
    });
    for (const CommunityId q : weights_.keys()) prefetch_to_read(&state_.community(q));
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
    loads_.clear();
    for (const CommunityId q : state_.memberships(node_)) {
      if (state_.community(q).mass.size <= 2) chosen_.push_back(q);  // it cannot be left
    }
    for (const auto& [loss, q] : options_) {
      if (next_membership() - loss <= 0) break;  // beside others it can only gain less
      if (std::ranges::count(chosen_, q) > 0) continue;
      if (chosen_.empty() || next_membership() + gain_beside_chosen(q) > 0) chosen_.push_back(q);
    }
  }

  // The ranks of the edges into a community.
  std::span<const NodeId> edges_into(CommunityId q) {
    NodeId* next = ranks_.data();
    for (const auto& [community, rank] : links_) {
      *next = rank;
      next += community == q ? 1 : 0;
    }
    for (const NodeId rank : hubs_) {
      if (state_.memberships(graph_.neighbors(node_)[rank]).contains(q)) *next++ = rank;
    }
    return {ranks_.data(), next};
  }

  double gain_beside_chosen(CommunityId q) {
    if (loads_.empty()) {
      loads_.resize(graph_.degree(node_));
      ranks_.resize(graph_.degree(node_) + 1);
      loaded_ = 0;
    }
    for (; loaded_ < chosen_.size(); ++loaded_) {
      const CommunityId other = chosen_[loaded_];
      for (const NodeId rank : edges_into(other)) loads_[rank] += state_.community(other).rate;
    }
    double gain = -toll(q);
    for (const NodeId rank : edges_into(q))
      gain += model_.edge_weight(graph_.first_arc(node_) + rank) * edge_gain(loads_[rank], q);
    return gain;
  }

  Load chosen_load(NodeId u) const {
    Load load = 0;
    for (const CommunityId q : chosen_)
      load += state_.memberships(u).contains(q) ? state_.community(q).rate : 0;
    return load;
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
  Buffer<Link> room_;
  std::span<const Link> links_;
  std::vector<NodeId> hubs_;  // by rank
  Tally<double> weights_;
  std::vector<std::pair<double, CommunityId>> options_;
  std::vector<CommunityId> chosen_;
  std::vector<Load> loads_;  // for each edge, from the first few of those
  std::size_t loaded_ = 0;
  Buffer<NodeId> ranks_;
};

}  // namespace moses
