// What a tracker answers from one moment, with no pass over its graph.
#include <algorithm>
#include <new>

#include "engine/update/advance.h"
#include "engine/update/cut.h"
#include "moses/update.h"

namespace moses {
namespace {

std::vector<NodeId> ids_of(const LiveGraph& graph, std::span<const NodeId> slots) {
  std::vector<NodeId> ids(slots.size());
  std::ranges::transform(slots, ids.begin(), [&](NodeId slot) { return graph.id_of(slot); });
  return ids;
}

}  // namespace

std::vector<Membership> Tracker::communities_of(NodeId node) const {
  const std::shared_ptr<const Moment> now = now_.get();
  if (node >= now->graph.num_nodes()) return {};
  return memberships_at(*now, now->graph.slot_of(node));
}

Community Tracker::members(std::uint64_t id) const {
  const std::shared_ptr<const Moment> now = now_.get();
  const std::optional<LiveCover::Place> q = now->cover.find(id);
  return q ? ids_of(now->graph, now->cover[*q].members) : Community();
}

absl::StatusOr<std::vector<Membership>> Tracker::place(std::span<const NodeId> neighbors,
                                                       std::span<const double> weights) const try {
  return place_among(*now_.get(), neighbors, weights, options_);
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

NodeId Tracker::num_nodes() const { return now_.get()->graph.num_nodes(); }
ArcId Tracker::num_edges() const { return now_.get()->graph.num_edges(); }

std::size_t Tracker::num_communities() const {
  const std::shared_ptr<const Moment> now = now_.get();
  return now->known != nullptr ? now->known->cover.size() : now->cover.size();
}

std::vector<NodeId> Tracker::neighbors(NodeId node) const {
  const std::shared_ptr<const Moment> now = now_.get();
  if (node >= now->graph.num_nodes()) return {};
  return ids_of(now->graph, now->graph.row(now->graph.slot_of(node)).heads);
}

bool Tracker::has_edge(NodeId from, NodeId to) const {
  return now_.get()->graph.has_arc({from, to});
}

std::optional<NodeId> Tracker::node_of(std::string_view label) const {
  const std::shared_ptr<const Moment> now = now_.get();
  const std::optional<NodeId> slot = now->graph.find(label);
  return slot ? std::optional(now->graph.id_of(*slot)) : std::nullopt;
}

std::string Tracker::label_of(NodeId node) const {
  const std::shared_ptr<const Moment> now = now_.get();
  if (node >= now->graph.num_nodes()) return {};
  return std::string(now->graph.label(now->graph.slot_of(node)));
}

Outcome Tracker::outcome() const { return now_.get()->deeds.outcome; }
std::vector<CommunityChange> Tracker::changes() const { return now_.get()->deeds.changes; }
bool Tracker::is_directed() const { return now_.get()->graph.is_directed(); }
bool Tracker::is_scored_anew() const { return now_.get()->is_scored_anew; }

}  // namespace moses
