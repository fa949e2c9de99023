#pragma once

#include <cstdint>

namespace moses {

// Nats in fixed point. The objective is a sum of terms that are each rounded once, so it is the
// same in any order, and gains add up to it without drift.
using Score = std::int64_t;

inline constexpr double kScorePerNat = 0x1p24;

// Without a branch on the sign, which edges' terms change at random.
constexpr Score to_score(double nats) {
  return static_cast<Score>(nats * kScorePerNat + __builtin_copysign(0.5, nats));
}

// Cheaper, for estimates.
constexpr Score rough_score(float nats) { return static_cast<Score>(nats * float{kScorePerNat}); }

constexpr double to_nats(Score score) { return static_cast<double>(score) / kScorePerNat; }

// An estimate in 32 bits, for the loop that has one for each node.
using Pull = std::int32_t;
inline constexpr Score kScorePerPull = 1 << 16;
inline constexpr float kPullPerNat = kScorePerNat / kScorePerPull;

// NOLINTNEXTLINE(bugprone-incorrect-roundings): a gain is never negative
constexpr Pull to_pull(float nats) { return static_cast<Pull>(nats * kPullPerNat + 0.5F); }

// What a community charges a new member: `fixed`, and `per_weight` for each unit of its weight.
struct Toll {
  float fixed;
  float per_weight;
  Score of(float weight) const { return rough_score(fixed + per_weight * weight); }
};

}  // namespace moses
