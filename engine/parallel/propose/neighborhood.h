// The communities around one node: which of them promise a gain, and which of the node's edges lead
// into each. An edge is named by its rank in the node's row, and a link is one membership of one
// neighbour. One for each worker.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "engine/parallel/tuning.h"
#include "engine/state/state.h"
#include "graph/runtime/kernels.h"
#include "graph/runtime/prefetch.h"
#include "graph/runtime/sparse_array.h"

namespace moses {

template <SeededModel M>
class Neighborhood {
 public:
  Neighborhood(const State<M>& state, const Tuning::Tally& tuning)
      : state_(state), tuning_(tuning), stamps_(state.graph().num_nodes()) {}

  void survey(NodeId v) {
    node_ = v;
    row_ = state_.graph().neighbors(v);
    unstamped_ = row_.size();
    stamps_.clear();
    debts_.clear();
    list_links(set_hubs_aside());
    sift_links();
    group_links();
    if (!has_few_hubs()) {
      for (const Lead& lead : leads_) state_.prefetch_last_members(lead.community);
    }
    work_ += kWorkPerRow + kWorkPerEdge * row_.size() + num_links_;
  }

  Work work() const { return work_; }  // so far

  // A community, and where the ranks of its links lie.
  struct Lead {
    CommunityId community;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    float surplus = 0;  // in nats, what its edges promise above its toll
  };
  std::span<const Lead> own() const {
    return std::span(leads_).first(state_.memberships(node_).size());
  }
  // Some of the communities that the node is not in. A guess, which only chooses what to try.
  std::span<const Lead> promising() const { return std::span(leads_).subspan(own().size()); }

  // Writes the ranks of the edges into a community, in any order, and returns the end. There must
  // be room for the row and one more.
  NodeId* edges_into(const Lead& lead, NodeId* out) {
    const CommunityId q = lead.community;
    const std::span links(grouped_.data() + lead.begin, grouped_.data() + lead.end);
    if (has_few_hubs() || is_quicker_to_ask(hubs_.size(), q, hubs_.front())) {
      out = std::ranges::copy(links, out).out;
      work_ += hubs_.size();
      for (const NodeId rank : hubs_) out = ask(rank, q, out);
      return out;
    }
    // Where nodes are numbered by degree, few members lie above the first hub.
    out = std::ranges::copy_if(links, out, [&](NodeId rank) { return rank < hubs_.front(); }).out;
    return walk_members(q, hubs_.front(), out);
  }

  // The same from the state alone, whatever the survey left out. Commits rest on this.
  NodeId* recount_edges_into(CommunityId q, NodeId* out) {
    if (!is_quicker_to_ask(row_.size(), q, 0)) return walk_members(q, 0, out);
    for (NodeId rank = 0; rank < row_.size(); ++rank) out = ask(rank, q, out);
    return out;
  }

 private:
  using Load = typename M::Load;
  using Index = std::uint32_t;
  static constexpr Index kStride = CommunityIds::kStride;
  static constexpr Index kMostIndices = std::numeric_limits<Index>::max();

  // Neighbours in many communities would cost more than all the rest. Returns the fewest
  // memberships that make one such a hub, and makes room for the links of the others.
  std::size_t set_hubs_aside() {
    std::size_t links = 0;
    for (const NodeId u : row_) {
      links += state_.memberships(u).size();
      prefetch_to_read(state_.memberships(u).begin());
      prefetch_to_read(state_.memberships(u).begin() + kStride - 1);
    }
    std::size_t hub = kMostIndices;
    const std::size_t budget = tuning_.links_per_edge * row_.size() + tuning_.spare_links;
    if (links > budget) {
      // By powers of two, the lightest neighbours first.
      std::array<std::size_t, 33> neighbors_in{};
      std::array<std::size_t, 33> links_in{};
      for (const NodeId u : row_) {
        const std::uint32_t size = state_.memberships(u).size();
        ++neighbors_in[std::bit_width(size)];
        links_in[std::bit_width(size)] += size;
      }
      std::size_t neighbors = neighbors_in[0];
      links = 0;
      hub = 1;
      for (std::size_t bits = 1; bits < links_in.size(); ++bits, hub *= 2) {
        const bool needs_more = 2 * neighbors < row_.size() && hub < tuning_.hub_memberships;
        if (links + links_in[bits] > budget && !needs_more) break;
        neighbors += neighbors_in[bits];
        links += links_in[bits];
      }
    }
    if (link_ranks_.size() <= links + kStride) {
      for (auto* buffer : {&link_ranks_, &link_communities_, &sifted_, &grouped_})
        buffer->resize(2 * (links + kStride));
    }
    return hub;
  }

  // Lays the links end to end, so that the hot loops have no branch for each neighbour.
  [[gnu::noinline]] void list_links(std::size_t hub) {
    promises_.resize(row_.size());
    hubs_.clear();
    const Load* const loads = state_.loads_from(node_);
    const NodeId* const row = row_.data();
    const auto degree = static_cast<NodeId>(row_.size());
    CommunityId* const communities = link_communities_.data();
    NodeId* const ranks = link_ranks_.data();
    state_.model().promises(node_, row_, loads, promises_.data());
    std::size_t end = 0;
    for (NodeId rank = 0; rank < degree; ++rank) {
      const CommunityIds& ids = state_.memberships(row[rank]);
      const CommunityId* const from = ids.begin();
      const Index size = ids.size();
      if (size >= hub) [[unlikely]] {
        hubs_.push_back(rank);
        continue;
      }
      Index copied = 0;
      do {
        std::memcpy(communities + end + copied, from + copied, kStride * sizeof(CommunityId));
        std::fill_n(ranks + end + copied, kStride, rank);
      } while ((copied += kStride) < size);
      end += size;
    }
    num_links_ = end;
  }

  // The hubs are taken to be like the other neighbours, so those need pay only their share of a
  // toll.
  float share_of_toll() const {
    if (hubs_.empty()) return 1;
    float of_hubs = 0;
    for (const NodeId rank : hubs_) of_hubs += promises_[rank];
    const float all = std::accumulate(promises_.begin(), promises_.end(), 1e-3F);
    return std::max(1 - of_hubs / all, tuning_.least_share);
  }

  // The hot loops. Each community's debt starts at its bar, and its links pay it off. Only the
  // links of those that are paid, and of the node's own, are kept: about one in five.
  [[gnu::noinline]] void sift_links() {
    const std::span<const Line> bars = state_.bars();
    const std::size_t links = num_links_;
    const std::span<const CommunityId> communities(link_communities_.data(), links);
    const float share = share_of_toll();
    const float weight = state_.model().weight(node_);
    debts_.widen(bars.size());
    for (const CommunityId q : state_.memberships(node_)) debts_.at(q);  // lest they move the rest
    const Index* const places = link_places_ = debts_.places_of(communities);
    float* const debts = debts_.data();
    if (bars.size() < tuning_.communities_per_link * links && debts_.is_array()) {
      kernels_.evaluate_lines(bars, weight, share, debts);
    } else {
      for (std::size_t link = 0; link < links; ++link) {
        const Line bar = bars[communities[link]];
        debts[places[link]] = (bar.intercept + bar.slope * weight) * share;
      }
    }
    const NodeId* const ranks = link_ranks_.data();
    const float* const promises = promises_.data();

#pragma GCC unroll 4
    for (std::size_t link = 0; link < links; ++link) debts[places[link]] -= promises[ranks[link]];
    for (const CommunityId q : state_.memberships(node_)) debts[debts_.place_of(q)] = -1;
    Index* sifted = sifted_.data();
#pragma GCC unroll 4
    for (std::size_t link = 0; link < links; ++link) {
      *sifted = static_cast<Index>(link);
      sifted += std::bit_cast<Index>(debts[places[link]]) >> 31;
    }
    num_sifted_ = sifted - sifted_.data();
  }

  // A counting sort. The place of a community's lead takes over its debt's bits, and its links.
  void group_links() {
    leads_.clear();
    float* const debts = debts_.data();
    const auto add_lead = [&](CommunityId q, float& debt) {
      prefetch_to_read(&state_.community(q));
      leads_.push_back({q, 0, 0, -debt});
      debt = std::bit_cast<float>(static_cast<Index>(leads_.size() - 1));
    };
    for (const CommunityId q : state_.memberships(node_)) add_lead(q, debts[debts_.place_of(q)]);
    const std::span<const Index> sifted(sifted_.data(), num_sifted_);
    for (const Index link : sifted) {
      float& debt = debts[link_places_[link]];
      CommunityId& q = link_communities_[link];
      if (std::signbit(debt)) add_lead(q, debt);
      q = std::bit_cast<Index>(debt);
      ++leads_[q].end;
    }
    for (Index next = 0; Lead & lead : leads_) {
      lead.begin = next;
      next += std::exchange(lead.end, next);
    }
    for (const Index link : sifted)
      grouped_[leads_[link_communities_[link]].end++] = link_ranks_[link];

    // Beside hubs the guess is rougher, and each try costs more.
    const std::size_t most = tuning_.fewest_tries + row_.size() / tuning_.edges_per_try;
    if (hubs_.empty() || promising().size() <= most) return;
    const std::span others = std::span(leads_).subspan(own().size());
    std::ranges::partial_sort(
        others, others.begin() + static_cast<std::ptrdiff_t>(most), {},
        [](const Lead& lead) { return std::pair(-lead.surplus, lead.community); });
    leads_.erase(leads_.end() - static_cast<std::ptrdiff_t>(others.size() - most), leads_.end());
  }

  bool has_few_hubs() const { return hubs_.size() <= tuning_.few_hubs; }

  // Of an intersection, the smaller side is walked: so many neighbours, or those of q's members
  // that lie no lower than the neighbour of rank `from`.
  bool is_quicker_to_ask(std::size_t neighbors, CommunityId q, NodeId from) const {
    const Community& members = state_.community(q).members;
    const std::size_t steps = tuning_.steps_per_ask * neighbors;
    return steps < members.size() && members[members.size() - 1 - steps] >= row_[from];
  }

  NodeId* ask(NodeId rank, CommunityId q, NodeId* out) const {
    *out = rank;
    return out + (state_.memberships(row_[rank]).contains(q) ? 1 : 0);
  }

  // Finds the ranks from `from` on.
  NodeId* walk_members(CommunityId q, NodeId from, NodeId* out) {
    if (from < unstamped_) stamp_row(from);
    const auto degree = static_cast<NodeId>(row_.size());
    const NodeId first = next_stamp_ - degree;
    const NodeId lowest = row_[from];
    const Community& members = state_.community(q).members;
    const auto stamp_of = stamps_.reader();
    auto member = members.rbegin();
    for (; member != members.rend() && *member >= lowest; ++member) {
      const NodeId rank = stamp_of(*member) - first;
      *out = rank;
      out += rank < degree ? 1 : 0;
    }
    work_ += member - members.rbegin();
    return out;
  }

  // Each row takes the next run of stamps, so a neighbour's stamp gives its rank.
  void stamp_row(NodeId from) {
    if (next_stamp_ > kMostIndices - row_.size()) {
      stamps_ = SparseArray<NodeId>(state_.graph().num_nodes());
      next_stamp_ = 1;
    }
    NodeId stamp = next_stamp_ + from;
    for (const NodeId u : row_.subspan(from)) stamps_.at(u) = stamp++;
    next_stamp_ = stamp;
    unstamped_ = from;
  }

  const State<M>& state_;
  Tuning::Tally tuning_;
  const Kernels& kernels_ = best_kernels();
  Work work_ = 0;
  NodeId node_ = 0;
  std::span<const NodeId> row_;
  std::vector<NodeId> hubs_;  // by rank

  Buffer<float> promises_;  // for each edge
  Buffer<NodeId> link_ranks_;
  Buffer<CommunityId> link_communities_;
  std::size_t num_links_ = 0;
  SparseArray<float> debts_;            // for each community
  const Index* link_places_ = nullptr;  // among those
  Buffer<Index> sifted_;
  std::size_t num_sifted_ = 0;
  Buffer<NodeId> grouped_;
  std::vector<Lead> leads_;  // the node's own come first

  SparseArray<NodeId> stamps_;  // for each node
  NodeId next_stamp_ = 1;
  std::size_t unstamped_ = 0;  // how many of the row's first neighbours have no stamp
};

}  // namespace moses
