#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <utility>
#include <vector>

#include "engine/layout/community_ids.h"
#include "engine/parallel/tuning.h"
#include "graph/runtime/random.h"

namespace moses {

// The communities that wait for one kind of revision. What that yields and costs depends much on
// their size, so each octave of sizes is sampled by itself, and has its own balance.
class SizeClasses {
 public:
  struct Try {
    CommunityId community;
    int size_class;
    bool has_proposal = false;
    Work work = 0;
    Score gain = 0;
    std::size_t edges = 0;  // that its proposal changes
  };

  // A few classes hold most of a batch's edges, so each may take half the room.
  SizeClasses(ArcId arcs, const Tuning::Batches& tuning)
      : tuning_(tuning), room_(tuning.room(arcs) / 2) {}

  // Each class gets new credit, but keeps its debt, and a first sample of about so many members.
  void begin_pass(double credit, std::size_t members) {
    for (std::size_t c = 0; c < classes_.size(); ++c) {
      classes_[c].due.clear();
      classes_[c].balance = std::min(classes_[c].balance, 0.0) + credit;
      classes_[c].hand = 1 + (members >> c);
    }
  }

  void add(CommunityId q, NodeId size) { classes_[std::bit_width(size)].due.push_back(q); }

  // The next batch, as a fair sample of each class. The largest communities come first, as their
  // tasks are the longest.
  std::vector<Try> deal(Random random) {
    std::vector<Try> tries;
    for (int c = static_cast<int>(classes_.size()) - 1; c >= 0; --c) {
      auto& [due, hand, balance] = classes_[c];
      if (balance < 0) continue;
      for (std::size_t n = std::min(hand, due.size()); n > 0; --n, due.pop_back())
        tries.push_back({std::exchange(due[random.below(due.size())], due.back()), c});
    }
    return tries;
  }

  // Calls book(balance, gain, work) for each class of a batch that is done. Hands grow as long as
  // there is room for their proposals.
  template <typename Book>
  void settle(const std::vector<Try>& tries, Book&& book) {
    for (auto at = tries.begin(); at != tries.end();) {
      const int c = at->size_class;
      Score gain = 0;
      Work work = 0;
      std::size_t edges = 1;
      for (; at != tries.end() && at->size_class == c; ++at) {
        gain += at->gain;
        work += at->work;
        edges += at->edges;
      }
      auto& [due, hand, balance] = classes_[c];
      const double before = balance;
      book(balance, gain, work);
      const std::size_t growth = balance >= before ? tuning_.paying_growth : tuning_.losing_growth;
      hand = std::min({hand * growth, std::max(hand * room_ / edges, tuning_.useful_revisions),
                       tuning_.most_revisions});
    }
  }

 private:
  struct SizeClass {
    std::vector<CommunityId> due;
    std::size_t hand = 0;  // how many the next batch takes
    double balance = 0;
  };
  std::array<SizeClass, 33> classes_;
  Tuning::Batches tuning_;
  std::size_t room_;
};

}  // namespace moses
