// Joins, again and again, the two linked clusters whose link is strongest for their strengths.
#pragma once

#include <cstdint>
#include <vector>

namespace moses {

// Weights are integers, so that their sums do not depend on an order.
struct Cluster {
  struct Link {
    std::uint32_t other;
    std::int64_t weight;
  };
  std::int64_t strength = 0;  // the weight of all arcs that leave its nodes
  std::vector<Link> links{};  // each is listed at both ends
};

struct Join {
  std::uint32_t kept;  // the union goes by this number
  std::uint32_t gone;
  double ratio;  // of the weight between them to what chance would put there
};

// By falling ratio, until no link is left.
std::vector<Join> dendrogram_of(const std::vector<Cluster>& clusters);

}  // namespace moses
