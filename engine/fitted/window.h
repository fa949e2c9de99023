// A part of a graph and of its cover, with what a model needs to know of the rest. Surroundings, in
// engine/state/state.h, says what a search may do with it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/model/parameters.h"
#include "moses/detect.h"

namespace moses {

struct Window {
  // A partial community's members that are not in the window.
  struct Outside {
    Sums sums;
    std::uint64_t fingerprint;
  };

  Whole whole;
  Graph graph{};  // Each node has an edge.
  NodeId rim = 0;
  std::vector<std::int64_t> weights{};
  Cover cover{};
  std::vector<std::int64_t> rates{};
  std::vector<Outside> partial{};
  std::size_t unseen = 0;
};

// The partial communities keep their places. Of the others, some may be empty.
struct MendedWindow {
  Cover cover;
  std::vector<std::int64_t> rates;
  Outcome outcome = Outcome::kFinished;
};

}  // namespace moses
