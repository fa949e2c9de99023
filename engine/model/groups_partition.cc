#include "engine/model/groups_partition.h"

namespace moses {

double PartitionObjective::refit(Pool& pool, std::span<const Totals> parts) {
  if (is_fixed_)
    return pool.sum<double>(parts.size(), 4096, [&](std::size_t i) { return (*this)(parts[i]); });
  struct Inside {
    double weight = 0;
    double pairs = 0;
    std::size_t communities = 0;
    void operator+=(const Inside& other) {
      *this = {weight + other.weight, pairs + other.pairs, communities + other.communities};
    }
  };
  const auto inside = pool.sum<Inside>(parts.size(), Pool::kCheapGrain, [&](std::size_t i) {
    return parts[i].counts() ? Inside{parts[i].inner, parts[i].pairs(), 1} : Inside();
  });
  const double weight = model_.total_weight();
  const double pairs = model_.all_pairs();
  constexpr double kLeast = GroupsModel::kLeastBackgroundWeight;
  b_ = std::max(weight - inside.weight, kLeast) /
       std::max(pairs - inside.pairs, kLeast * pairs / weight);
  const Score count_term = model_.count_term(inside.communities);
  count_step_ = to_nats(model_.count_term(inside.communities + 1) - count_term);
  const auto of_parts = pool.sum<double>(parts.size(), 4096, [&](std::size_t i) {
    return parts[i].counts() ? own_value(parts[i]) : 0;
  });
  return of_parts + to_nats(count_term) + weight * (portable::quick_log(b_ * pairs / weight) + 1) -
         b_ * pairs;
}

}  // namespace moses
