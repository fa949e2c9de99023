#include "engine/update/cut.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/state/state.h"
#include "graph/csr.h"
#include "graph/runtime/hash_table.h"

namespace moses {
namespace {

// The rim is numbered as it is met. Writing each arc into its head's row, by ascending tails,
// leaves the rows sorted.
void cut_graph(const LiveGraph& graph, std::span<const NodeId> open, Cut& cut) {
  std::vector<LiveGraph::Row> rows;
  std::size_t arcs = 0;
  for (const NodeId slot : open) arcs += rows.emplace_back(graph.row(slot)).heads.size();
  const auto count = static_cast<NodeId>(open.size());
  HashMap<NodeId, NodeId> numbers(std::min<std::size_t>(arcs + count, graph.num_linked()));
  for (NodeId i = 0; i < count; ++i) numbers.try_emplace(open[i], i);
  Buffer<NodeId> heads;
  heads.reserve(arcs);
  for (const LiveGraph::Row& row : rows) {
    for (const NodeId slot : row.heads) {
      const auto [at, is_new] = numbers.try_emplace(slot, static_cast<NodeId>(numbers.size()));
      if (is_new) cut.slots.push_back(slot);
      heads.push_back(at->second);
    }
  }
  const NodeId rim = cut.window.rim = static_cast<NodeId>(cut.slots.size());
  cut.slots.insert(cut.slots.end(), open.begin(), open.end());

  Csr csr = {Buffer<ArcId>(cut.slots.size() + 1, 0), {}};
  for (NodeId& v : heads) {
    v = v < count ? rim + v : v - count;
    if (v < rim) ++csr.offsets[v];
  }
  for (NodeId i = 0; i < count; ++i) csr.offsets[rim + i] = rows[i].heads.size();
  std::exclusive_scan(csr.offsets.begin(), csr.offsets.end(), csr.offsets.begin(), ArcId{0});
  csr.heads.resize(csr.offsets.back());
  Buffer<double> weights(graph.has_weights() ? csr.heads.size() : 0);
  Buffer<ArcId> next = csr.offsets;
  const auto write = [&](NodeId tail, NodeId head, double weight) {
    if (!weights.empty()) weights[next[head]] = weight;
    csr.heads[next[head]++] = tail;
  };
  const auto write_open_rows = [&](bool into_rim) {
    const NodeId* head = heads.data();
    for (NodeId i = 0; i < count; ++i) {
      for (std::size_t k = 0; k < rows[i].heads.size(); ++k, ++head) {
        if ((*head < rim) == into_rim) write(rim + i, *head, rows[i].weight(k));
      }
    }
  };
  write_open_rows(true);
  for (NodeId u = 0; u < rim; ++u) {
    for (ArcId arc = csr.offsets[u]; arc < csr.offsets[u + 1]; ++arc)
      write(u, csr.heads[arc], weights.empty() ? 1 : weights[arc]);
  }
  write_open_rows(false);
  cut.window.graph = Csr::with_weights(std::move(csr).freeze(), std::move(weights));
}

void cut_cover(const LiveCover& cover, Communities wanted, Cut& cut) {
  struct Met {
    LiveCover::Place place;
    std::int64_t rate;
    Window::Outside outside;
    Community members{};
  };
  Window& window = cut.window;
  std::vector<Met> met;
  HashMap<LiveCover::Place, std::uint32_t> numbers(cut.slots.size());
  const auto meet = [&](LiveCover::Place q) -> Met& {
    const auto [at, is_new] = numbers.try_emplace(q, static_cast<std::uint32_t>(met.size()));
    if (is_new) {
      const LiveCover::Entry& entry = cover[q];
      met.push_back({q, entry.rate, {entry.sums, entry.fingerprint}});
    }
    return met[at->second];
  };
  for (const NodeId slot : std::span(cut.slots).subspan(window.rim))
    std::ranges::for_each(cover.of(slot), meet);
  for (NodeId v = 0; v < cut.slots.size(); ++v) {
    const std::int64_t weight = window.weights.emplace_back(cover.weight(cut.slots[v]));
    for (const LiveCover::Place q : cover.of(cut.slots[v])) {
      if (wanted == Communities::kOfOpenNodes && !numbers.contains(q)) continue;
      Met& community = meet(q);
      community.members.push_back(v);
      community.outside.sums.add(weight, -1);
      community.outside.fingerprint -= fingerprint(cut.slots[v]);
    }
  }

  const auto is_partial = [&](const Met& community) {
    return community.outside.sums.size > 0 || community.members.front() < window.rim;
  };
  for (const bool partial : {true, false}) {
    for (Met& community : met) {
      if (community.members.empty() || is_partial(community) != partial) continue;
      // Mixed, or a slot outside would pass for the window's node of that number. Zero stays zero.
      if (partial)
        window.partial.push_back({community.outside.sums, mix(community.outside.fingerprint)});
      cut.places.push_back(community.place);
      window.rates.push_back(community.rate);
      window.cover.push_back(std::exchange(community.members, {}));
    }
  }
  window.unseen = cover.size() - met.size();
}

}  // namespace

Cut cut_window(const Moment& moment, std::span<const NodeId> open, Communities wanted) {
  Cut cut = {{moment.whole()}};
  cut_graph(moment.graph, open, cut);
  cut_cover(moment.cover, wanted, cut);
  return cut;
}

std::vector<Membership> memberships_at(const Moment& moment, NodeId slot) {
  if (moment.cover.of(slot).empty() || moment.graph.degree(slot) == 0) return {};
  const Cut cut = cut_window(moment, {&slot, 1}, Communities::kOfOpenNodes);
  Pool pool(1);
  std::vector<Membership> found = Fitted::memberships(pool, cut.window, cut.window.rim);
  for (Membership& membership : found) membership.id = moment.cover[cut.places[membership.id]].id;
  std::ranges::sort(found, {}, &Membership::id);
  return found;
}

}  // namespace moses
