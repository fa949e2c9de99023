// Havel and Hakimi's construction finds a graph with the given degrees whenever there is one, even
// a clique, where pairing stubs at random would never end. Swaps of edge ends then randomise it.
#include "graph/generate/degree_sequence.h"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <utility>

#include "graph/runtime/hash_table.h"

namespace moses::generator {
namespace {

constexpr std::size_t kSwapsPerEdge = 10;
constexpr std::size_t kMaxMatrixNodes = 1024;

// The node that lacks most edges joins those that lack most after it.
std::vector<Edge> havel_hakimi(std::span<const NodeId> degrees) {
  std::vector<NodeId> lacking(degrees.begin(), degrees.end());
  std::vector<NodeId> order(degrees.size());
  std::iota(order.begin(), order.end(), 0);
  const auto lack = [&](NodeId v) { return lacking[v]; };
  std::ranges::stable_sort(order, std::greater(), lack);

  std::vector<Edge> edges;
  for (std::span<NodeId> rest = order; !rest.empty();) {
    const NodeId u = rest.front();
    rest = rest.subspan(1);
    while (!rest.empty() && lack(rest.back()) == 0) rest = rest.first(rest.size() - 1);
    const auto count = static_cast<std::ptrdiff_t>(std::min<std::size_t>(lack(u), rest.size()));
    if (count == 0) break;
    // Of the nodes that tie for the last place take the hindmost, and the order stays sorted.
    const NodeId tie = lack(rest[count - 1]);
    const std::span ahead(rest.begin(), std::ranges::lower_bound(rest, tie, std::greater(), lack));
    const auto tie_end = std::ranges::upper_bound(rest, tie, std::greater(), lack);
    for (const auto part : {ahead, std::span(tie_end - (count - std::ssize(ahead)), tie_end)}) {
      for (const NodeId v : part) {
        edges.push_back({u, v});
        --lacking[v];
      }
    }
  }
  return edges;
}

// The pairs that a swap may not join: the edges, and each node with itself.
class PairMatrix {
 public:
  explicit PairMatrix(std::size_t nodes) : nodes_(nodes), taken_(nodes * nodes) {
    for (std::size_t v = 0; v < nodes; ++v) taken_[v * nodes + v] = 1;
  }
  bool taken(Edge e) const { return taken_[e.u * nodes_ + e.v] != 0; }
  void set(Edge e, bool taken) {
    taken_[e.u * nodes_ + e.v] = taken_[e.v * nodes_ + e.u] = taken ? 1 : 0;
  }

 private:
  std::size_t nodes_;
  std::vector<std::uint8_t> taken_;
};

// The same in space that is linear in the edges.
class PairSet {
 public:
  bool taken(Edge e) const { return e.u == e.v || taken_.contains(key(e)); }
  void set(Edge e, bool taken) {
    if (taken) {
      taken_.insert(key(e));
    } else {
      taken_.erase(key(e));
    }
  }

 private:
  static std::pair<NodeId, NodeId> key(Edge e) { return std::minmax(e.u, e.v); }
  HashSet<std::pair<NodeId, NodeId>> taken_;
};

template <typename Pairs>
void swap_ends(std::span<Edge> edges, Pairs pairs, Random& random) {
  for (const Edge e : edges) pairs.set(e, true);
  for (std::size_t sweep = 0; sweep < kSwapsPerEdge; ++sweep) {
    for (Edge& first : edges) {
      const std::uint64_t end = random.below(2 * edges.size());
      Edge& second = edges[end / 2];
      const NodeId near = end % 2 == 0 ? second.u : second.v;
      const Edge a{first.u, near};
      const Edge b{first.v, second.u ^ second.v ^ near};
      if (pairs.taken(a) || pairs.taken(b)) continue;
      pairs.set(std::exchange(first, a), false);
      pairs.set(std::exchange(second, b), false);
      pairs.set(a, true);
      pairs.set(b, true);
    }
  }
}

}  // namespace

std::vector<Edge> realise_degrees(std::span<const NodeId> degrees, Random& random) {
  std::vector<Edge> edges = havel_hakimi(degrees);
  if (degrees.size() <= kMaxMatrixNodes) {
    swap_ends(edges, PairMatrix(degrees.size()), random);
  } else {
    swap_ends(edges, PairSet(), random);
  }
  return edges;
}

}  // namespace moses::generator
