// The check that ends every run: the objective again, from the member lists. It rides on a walk
// over each community's inner edges that is made anyway. Adding those up arc by arc would take a
// second array of loads, so both sides are folded into a checksum with a random factor for each
// arc.
#pragma once

#include <cstddef>
#include <cstdint>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "engine/state/state.h"

namespace moses {

class Recount {
 public:
  // One community, but for its edges.
  template <CommunityModel M>
  static Recount of_members(const M& model, const RatedCommunity<M>& community) {
    typename M::Mass mass{};
    for (const NodeId v : community.members) mass += model.mass(v);
    Recount recount;
    recount.terms_ = model.community_term(mass, community.rate);
    recount.communities_ = 1;
    return recount;
  }

  void add_load(ArcId forward, std::int64_t load) {
    checksum_ += (mix(forward) | 1) * static_cast<std::uint64_t>(load);
  }

  // For a walk that finds the edges from the nodes' lists. Each membership is added from one side,
  // and taken back from the other.
  void add_membership(CommunityId q, NodeId v, int sign) {
    checksum_ += sign * mix(std::uint64_t{q} << 32 | v);
  }

  void operator+=(const Recount& other) {
    checksum_ += other.checksum_;
    terms_ += other.terms_;
    communities_ += other.communities_;
  }

  // Holds the state against this sum of all its communities.
  template <CommunityModel M>
  absl::Status check(Pool& pool, const State<M>& state) const {
    const SearchGraph& graph = state.graph();
    const M& model = state.model();
    const auto edges = graph.sum_over_nodes<Recount>(pool, 16384, [&](NodeId u) {
      Recount row;
      for (ArcId arc = graph.first_forward_arc(u); arc < graph.end_arc(u); ++arc) {
        row.add_load(arc, state.load(arc));
        row.terms_ += model.edge_term(u, graph.head(arc), arc,
                                      std::max<typename M::Load>(state.load(arc), 0));
      }
      return row;
    });
    if (edges.checksum_ != checksum_)
      return fault("the edges' counts differ from those of the cover");
    const Score objective = model.base_term() + edges.terms_ + terms_ + state.sum_node_terms(pool) +
                            model.count_term(communities_);
    if (objective == state.objective()) return absl::OkStatus();
    return fault(absl::StrCat("the objective differs by ", to_nats(state.objective() - objective),
                              " nats from that of the cover"));
  }

 private:
  static absl::Status fault(absl::string_view what) {
    return absl::InternalError(absl::StrCat(
        "the closing check failed, so no result is given: ", what,
        ". This is a fault of moses; --verify finds the phase, and another seed may avoid it"));
  }

  std::uint64_t checksum_ = 0;
  Score terms_ = 0;
  std::size_t communities_ = 0;
};

}  // namespace moses
