// Both NMIs and F1 rest on each community's best match in the other cover. An inverted index finds
// the communities that it meets; two disjoint ones are more alike than unlike only if they hold
// half of all nodes.
#include "graph/measure/compare.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "graph/measure/meetings.h"
#include "graph/measure/omega.h"

namespace moses {
namespace {

// A copy with ascending members and no empty community.
absl::StatusOr<Cover> tidy(Pool& pool, const Cover& cover, const char* which) {
  Cover sorted(cover.size());
  const Buffer<std::size_t> faulty =
      pool.gather<std::size_t>(cover.size(), 256, [&](std::size_t q, auto& out) {
        sorted[q] = cover[q];
        std::ranges::sort(sorted[q]);
        if (std::ranges::adjacent_find(sorted[q]) != sorted[q].end()) out.push_back(q);
      });
  if (!faulty.empty()) {
    return absl::InvalidArgumentError(
        absl::StrCat("community ", faulty[0], " of the ", which, " cover holds node ",
                     *std::ranges::adjacent_find(sorted[faulty[0]]), " twice"));
  }
  std::erase(sorted, Community());
  return sorted;
}

// Numbers the nodes that either cover names from 0 up, in their order, and returns their count. One
// bit for each id keeps this small even if the ids are far apart.
NodeId renumber(Pool& pool, const std::array<Cover*, 2>& covers) {
  std::vector<std::uint64_t> named;
  for (const Cover* cover : covers) {
    for (const Community& members : *cover) {
      if (members.back() / 64 >= named.size()) named.resize(members.back() / 64 + 1);
      for (const NodeId v : members) named[v / 64] |= std::uint64_t{1} << (v % 64);
    }
  }
  Buffer<NodeId> before(named.size());
  pool.for_each(named.size(), Pool::kCheapGrain,
                [&](std::size_t word) { before[word] = std::popcount(named[word]); });
  const auto nodes = pool.exclusive_scan<NodeId>(before);
  for (Cover* cover : covers) {
    pool.for_each(cover->size(), 256, [&](std::size_t q) {
      for (NodeId& v : (*cover)[q]) {
        v = before[v / 64] + std::popcount(named[v / 64] & ((std::uint64_t{1} << (v % 64)) - 1));
      }
    });
  }
  return nodes;
}

// A community as a random variable: whether it holds a node picked at random.
class Entropies {
 public:
  Entropies(Pool& pool, NodeId nodes) : nodes_(nodes), terms_(nodes_ + 1) {
    pool.for_each(terms_.size(), Pool::kCheapGrain, [&](std::size_t count) {
      const double p = static_cast<double>(count) / nodes;
      terms_[count] = count == 0 ? 0 : -p * std::log(p);
    });
  }

  std::size_t nodes() const { return nodes_; }
  double of(std::size_t size) const { return terms_[size] + terms_[nodes_ - size]; }

  // What is left of a community's entropy once another is known. One that looks more like its
  // complement explains nothing.
  double given(std::size_t size, std::size_t other, std::size_t common) const {
    const double alike = terms_[common] + terms_[nodes_ + common - size - other];
    const double unlike = terms_[size - common] + terms_[other - common];
    return alike >= unlike ? alike + unlike - of(other) : of(size);
  }

 private:
  std::size_t nodes_;
  Buffer<double> terms_;
};

// Sums over the communities of one cover.
struct Matches {
  double entropy = 0;
  double explained = 0;  // the entropy that the best match removes
  double explained_share = 0;
  double f1 = 0;

  void operator+=(const Matches& other) {
    entropy += other.entropy;
    explained += other.explained;
    explained_share += other.explained_share;
    f1 += other.f1;
  }
};

Matches match(Pool& pool, const Entropies& entropies, const Cover& cover, const Cover& others) {
  const MeetingIndex index(pool, static_cast<NodeId>(entropies.nodes()), others);
  PerWorker<MeetingIndex::Scratch> scratch(pool, [&] { return index.make_scratch(); });
  return pool.sum<Matches>(cover.size(), 32, [&](std::size_t q, int worker) {
    const std::size_t size = cover[q].size();
    const double entropy = entropies.of(size);
    double left = entropy;
    double f1 = 0;
    for (const auto [other, common] : index.meetings(cover[q], scratch[worker])) {
      left = std::min(left, entropies.given(size, other, common));
      f1 = std::max(f1, 2.0 * common / static_cast<double>(size + other));
    }
    const double explained = entropy - std::max(left, 0.0);
    // A community of all nodes has no entropy to explain, and only its equal matches it.
    const double share = entropy > 0 ? explained / entropy : std::floor(f1);
    return Matches{entropy, explained, share, f1};
  });
}

}  // namespace

absl::StatusOr<Comparison> compare(Pool& pool, const Cover& first, const Cover& second,
                                   Omega omega) {
  absl::StatusOr<Cover> a = tidy(pool, first, "first");
  if (!a.ok()) return a.status();
  absl::StatusOr<Cover> b = tidy(pool, second, "second");
  if (!b.ok()) return b.status();
  if (a->empty() && b->empty()) return Comparison{1, 1, 1, 1};
  if (a->empty() || b->empty()) return Comparison();

  const NodeId nodes = renumber(pool, {&*a, &*b});
  const Entropies entropies(pool, nodes);
  const Matches of_a = match(pool, entropies, *a, *b);
  const Matches of_b = match(pool, entropies, *b, *a);
  const auto mean = [&](double Matches::*sum) {
    return (of_a.*sum / static_cast<double>(a->size()) +
            of_b.*sum / static_cast<double>(b->size())) /
           2;
  };
  const double entropy = std::max(of_a.entropy, of_b.entropy);
  return Comparison{.nmi_lfk = mean(&Matches::explained_share),
                    .nmi_max = entropy > 0 ? (of_a.explained + of_b.explained) / 2 / entropy : 1,
                    .omega = omega == Omega::kCounted ? omega_index(pool, nodes, *a, *b) : 0,
                    .f1 = mean(&Matches::f1)};
}

absl::StatusOr<Comparison> compare(const Cover& first, const Cover& second, int threads) {
  Pool pool(threads);
  return compare(pool, first, second);
}

}  // namespace moses
