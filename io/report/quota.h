// Both a page's lists and its edges are chosen against a quota, at the least that each item can
// cost. So the first try takes everything if that could fit, and the quota shrinks until the bytes
// do.
#pragma once

#include <cstddef>

namespace moses::report {

class Quota {
 public:
  explicit Quota(std::size_t limit) : limit_(limit) {}
  std::size_t limit() const { return limit_; }
  std::size_t spent() const { return spent_; }

  bool spend(std::size_t cost) {
    if (cost > limit_ - spent_) return false;
    spent_ += cost;
    return true;
  }

 private:
  std::size_t limit_;
  std::size_t spent_ = 0;
};

// The first make(quota) that fits. It must come to no bytes on a quota of zero.
template <typename Make>
auto shrink_to_fit(std::size_t room, Make make) {
  for (Quota quota(room);;) {
    auto part = make(quota);
    if (part.size() <= room) return part;
    const double scale = 0.98 * static_cast<double>(room) / static_cast<double>(part.size());
    quota = Quota(static_cast<std::size_t>(scale * static_cast<double>(quota.spent())));
  }
}

}  // namespace moses::report
