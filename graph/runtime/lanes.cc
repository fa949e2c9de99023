#include "graph/runtime/lanes.h"

#include <algorithm>
#include <atomic>
#include <functional>
#include <numeric>
#include <vector>

namespace moses {

void side_by_side(Pool& pool, std::span<const std::size_t> works,
                  absl::FunctionRef<void(Pool&, std::size_t)> run) {
  std::vector<std::size_t> order(works.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return works[i]; });
  const std::size_t threads = pool.threads();
  std::size_t left = std::accumulate(works.begin(), works.end(), std::size_t{0});

  // A job with most of the work would outlast all the others.
  std::size_t first = 0;
  for (; first < order.size() && 3 * works[order[first]] > 2 * left; ++first) {
    Pool own(pool.threads());
    run(own, order[first]);
    left -= works[order[first]];
  }

  // Each lane keeps the threads that its first job deserves.
  std::vector<int> lanes;
  for (std::size_t free = threads; free > 0 && first + lanes.size() < order.size();) {
    const std::size_t share =
        threads * works[order[first + lanes.size()]] / std::max<std::size_t>(left, 1);
    free -= lanes.emplace_back(static_cast<int>(std::clamp<std::size_t>(share, 1, free)));
  }
  std::atomic<std::size_t> next = first + lanes.size();
  pool.for_each(lanes.size(), 1, [&](std::size_t lane) {
    Pool own(lanes[lane]);
    for (std::size_t i = first + lane; i < order.size(); i = next++) run(own, order[i]);
  });
}

}  // namespace moses
