// A union's ratio with a third cluster lies between those of its two parts. So two clusters that
// are each other's nearest will be joined whatever else is, and a chain of nearest ones finds them.
#include "engine/combine/dendrogram.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <queue>
#include <utility>

#include "graph/runtime/hash_table.h"

namespace moses {
namespace {

class Agglomeration {
 public:
  using Id = std::uint32_t;

  explicit Agglomeration(const std::vector<Cluster>& clusters) : unions_(clusters.size()) {
    for (Id a = 0; a < clusters.size(); ++a) {
      unions_[a].strength = clusters[a].strength;
      total_ += static_cast<double>(clusters[a].strength);
    }
    for (Id a = 0; a < clusters.size(); ++a) {
      for (const auto [b, weight] : clusters[a].links) link(a, b, weight);
    }
  }

  std::vector<Join> run() && {
    std::vector<Id> chain;
    for (Id start = 0; start < unions_.size(); ++start) {
      while (!chain.empty() || !unions_[start].weights.empty()) {
        if (chain.empty()) chain.push_back(start);
        step(chain);
      }
    }
    std::ranges::stable_sort(joins_, std::greater(), &Join::ratio);
    return std::move(joins_);
  }

 private:
  struct Union {
    std::int64_t strength = 0;
    HashMap<Id, std::int64_t> weights;
    // Each neighbour has an entry with its pull or more. So a hub that grows need not tell them
    // all.
    std::priority_queue<std::pair<double, Id>> pulls;
    double ratio = std::numeric_limits<double>::infinity();  // of the join that made it
    bool is_chained = false;
  };

  double pull(Id a, Id b) const {
    return static_cast<double>(unions_[a].weights.find(b)->second) /
           static_cast<double>(unions_[b].strength);
  }

  void link(Id a, Id b, std::int64_t weight) {
    unions_[a].weights[b] += weight;
    unions_[a].pulls.emplace(pull(a, b), b);
  }

  std::optional<Id> nearest(Id a) {
    for (auto& pulls = unions_[a].pulls; !pulls.empty();) {
      const auto [bound, b] = pulls.top();
      const bool is_linked = unions_[a].weights.contains(b);
      if (is_linked && pull(a, b) >= bound) return b;
      pulls.pop();
      if (is_linked) pulls.emplace(pull(a, b), b);
    }
    return std::nullopt;
  }

  // Only a tie or rounding can lead further back into the chain than one step.
  void step(std::vector<Id>& chain) {
    const Id last = chain.back();
    unions_[last].is_chained = true;
    const std::optional<Id> next = nearest(last);
    if (next && !unions_[*next].is_chained) return chain.push_back(*next);
    chain.pop_back();
    unions_[last].is_chained = false;
    if (!next) return;
    const Id before = chain.back();
    chain.pop_back();
    unions_[before].is_chained = false;
    const Id kept = join(before, last);
    if (chain.empty()) chain.push_back(kept);
  }

  Id join(Id kept, Id gone) {
    if (unions_[kept].weights.size() < unions_[gone].weights.size()) std::swap(kept, gone);
    Union& both = unions_[kept];
    both.ratio = std::min({pull(kept, gone) * total_ / static_cast<double>(both.strength),
                           both.ratio, unions_[gone].ratio});
    joins_.push_back({kept, gone, both.ratio});
    const Union lesser = std::exchange(unions_[gone], {});
    both.strength += lesser.strength;
    for (const auto& [other, weight] : lesser.weights) {
      unions_[other].weights.erase(gone);
      if (other == kept) continue;
      link(kept, other, weight);
      link(other, kept, weight);
    }
    return kept;
  }

  std::vector<Union> unions_;
  double total_ = 0;
  std::vector<Join> joins_;
};

}  // namespace

std::vector<Join> dendrogram_of(const std::vector<Cluster>& clusters) {
  return Agglomeration(clusters).run();
}

}  // namespace moses
