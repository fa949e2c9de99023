// The communities' places are shuffled and dealt to the nodes. A node that is dealt one community
// twice trades a place away.
#include "graph/generate/lfr_cover.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "graph/generate/common.h"
#include "graph/generate/power_law.h"
#include "graph/runtime/sort.h"

namespace moses::generator {
namespace {

constexpr int kTriesPerPlace = 10000;

// Random communities grow or shrink by one node, within their bounds, until the sum is `total`.
void adjust_sizes(std::vector<NodeId>& sizes, std::uint64_t total, const LfrParameters& p,
                  Random& random) {
  std::uint64_t sum = std::accumulate(sizes.begin(), sizes.end(), std::uint64_t{0});
  const bool grow = sum < total;
  std::vector<std::size_t> open(sizes.size());
  std::iota(open.begin(), open.end(), 0);
  while (sum != total) {
    std::size_t& q = open[random.below(open.size())];
    if (sizes[q] == (grow ? p.maxc : p.minc)) {
      q = open.back();
      open.pop_back();
    } else {
      sizes[q] = grow ? sizes[q] + 1 : sizes[q] - 1;
      sum = grow ? sum + 1 : sum - 1;
    }
  }
}

std::vector<NodeId> draw_sizes(const LfrParameters& p, Random& random) {
  const PowerLaw law = PowerLaw::between(p.minc, p.maxc, p.t2);
  const std::uint64_t total = count_memberships(p);
  const std::size_t least = p.on > 0 ? p.om : 1;
  std::vector<NodeId> sizes;
  for (std::uint64_t sum = 0;
       (sum < total || sizes.size() < least) && sizes.size() < total / p.minc;) {
    sum += sizes.emplace_back(law.draw(random));
  }
  adjust_sizes(sizes, total, p, random);
  return sizes;
}

// The first `on` hands hold `om` places each, and the others one.
class Deal {
 public:
  Deal(Pool& pool, const LfrParameters& p, std::span<const std::size_t> starts, std::uint64_t seed)
      : on_(p.on), om_(p.om), communities_(starts.back()) {
    pool.for_each(starts.size() - 1, 256, [&](std::size_t q) {
      std::fill(communities_.data() + starts[q], communities_.data() + starts[q + 1], q);
    });
    shuffle(pool, communities_, seed);
  }

  std::uint32_t community(std::size_t place) const { return communities_[place]; }
  std::size_t holder(std::size_t place) const {
    return place < on_ * om_ ? place / om_ : place - on_ * om_ + on_;
  }

  // Returns whether every hand now holds distinct communities.
  bool trade_doubles(Pool& pool, Random& random) {
    const Buffer<std::size_t> doubles =
        pool.gather<std::size_t>(on_, 1024, [&](std::size_t h, auto& out) {
          std::ranges::sort(hand(h * om_));
          for (std::size_t place = h * om_ + 1; place < (h + 1) * om_; ++place) {
            if (communities_[place] == communities_[place - 1]) out.push_back(place);
          }
        });
    return std::ranges::all_of(doubles, [&](std::size_t place) { return trade(place, random); });
  }

 private:
  std::span<std::uint32_t> hand(std::size_t place) {
    const std::span all(communities_);
    return place < on_ * om_ ? all.subspan(place - place % om_, om_) : all.subspan(place, 1);
  }

  // Takes a community that the hand lacks. If that gives the other hand a double, it trades next.
  bool trade(std::size_t place, Random& random) {
    for (int tries = 0; tries < kTriesPerPlace; ++tries) {
      if (std::ranges::count(hand(place), communities_[place]) == 1) return true;
      const std::size_t other = random.below(communities_.size());
      if (std::ranges::count(hand(place), communities_[other]) > 0) continue;
      std::swap(communities_[place], communities_[other]);
      place = other;
    }
    return false;
  }

  std::size_t on_;
  std::size_t om_;
  Buffer<std::uint32_t> communities_;  // for each place
};

}  // namespace

absl::StatusOr<Cover> draw_lfr_cover(Pool& pool, const LfrParameters& p, Random& random) {
  const std::vector<NodeId> sizes = draw_sizes(p, random);
  std::vector<std::size_t> starts(sizes.size() + 1);
  for (std::size_t q = 0; q < sizes.size(); ++q) starts[q + 1] = starts[q] + sizes[q];
  Deal deal(pool, p, starts, random.next());
  if (!deal.trade_doubles(pool, random)) {
    return conflict("the ", sizes.size(), " communities drawn are too few to put on ", p.on,
                    " nodes in om ", p.om, " different ones each; lower om, minc or maxc");
  }

  Buffer<NodeId> node_of_hand(p.nodes);
  pool.for_each(p.nodes, Pool::kCheapGrain,
                [&](std::size_t v) { node_of_hand[v] = static_cast<NodeId>(v); });
  shuffle(pool, node_of_hand, random.next());
  Buffer<std::uint64_t> places(starts.back());
  Buffer<std::uint64_t> spare(starts.back());
  pool.for_each(places.size(), Pool::kCheapGrain, [&](std::size_t place) {
    places[place] = std::uint64_t{deal.community(place)} << 32 | node_of_hand[deal.holder(place)];
  });
  radix_sort(pool, places, spare, static_cast<int>(std::bit_width(sizes.size())),
             [](std::uint64_t place) { return place >> 32; });
  Cover cover(sizes.size());
  pool.for_each(cover.size(), 256, [&](std::size_t q) {
    cover[q].resize(sizes[q]);
    for (NodeId i = 0; i < sizes[q]; ++i) cover[q][i] = static_cast<NodeId>(places[starts[q] + i]);
    std::ranges::sort(cover[q]);
  });
  return cover;
}

}  // namespace moses::generator
