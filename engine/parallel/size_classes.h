#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <utility>
#include <vector>

#include "engine/community_ids.h"
#include "engine/parallel/tuning.h"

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
  };

  // Each class gets new credit, but keeps its debt, and a first sample of about so many members.
  void begin_pass(double credit, std::size_t members) {
    for (std::size_t c = 0; c < classes_.size(); ++c) {
      classes_[c].due.clear();
      classes_[c].balance = std::min(classes_[c].balance, 0.0) + credit;
      classes_[c].hand = 1 + (members >> c);
    }
  }

  void add(CommunityId q, NodeId size) { classes_[std::bit_width(size)].due.push_back(q); }

  // The next batch. The largest communities come first, as their tasks are the longest.
  std::vector<Try> deal(std::size_t most_of_a_class) {
    std::vector<Try> tries;
    for (int c = static_cast<int>(classes_.size()) - 1; c >= 0; --c) {
      auto& [due, hand, balance] = classes_[c];
      if (balance < 0) continue;
      hand = std::min(hand, most_of_a_class);
      for (std::size_t n = std::min(hand, due.size()); n > 0; --n, due.pop_back())
        tries.push_back({due.back(), c});
    }
    return tries;
  }

  // Calls book(balance, gain, work) for each class of a batch that is done. Each batch waits for
  // its longest task, so a class that pays its way hurries through with larger hands.
  template <typename Book>
  void settle(const std::vector<Try>& tries, Book&& book) {
    for (auto at = tries.begin(); at != tries.end();) {
      const int c = at->size_class;
      Score gain = 0;
      Work work = 0;
      for (; at != tries.end() && at->size_class == c; ++at) {
        gain += at->gain;
        work += at->work;
      }
      const double before = classes_[c].balance;
      book(classes_[c].balance, gain, work);
      classes_[c].hand *= classes_[c].balance >= before ? 4 : 2;
    }
  }

 private:
  struct SizeClass {
    std::vector<CommunityId> due;
    std::size_t hand = 0;  // how many the next batch takes
    double balance = 0;
  };
  std::array<SizeClass, 33> classes_;
};

}  // namespace moses
