// Values for a few indices, laid over an array that stays as it is. A copy shares them all, and
// setting one copies only the path to it in a trie. So any number of threads may read the original.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <utility>

namespace moses {

template <typename T>
class Patches {
 public:
  const T* find(std::uint32_t index) const {
    if (!reaches(index)) return nullptr;
    const void* at = root_.get();
    for (int shift = bits_; shift > 0 && at != nullptr;)
      at = (*static_cast<const Branch*>(at))[index >> (shift -= kBits) & kMask].get();
    return static_cast<const T*>(at);
  }

  // Whatever this was copied from must outlive the call, as a branch with one owner is changed in
  // place.
  void set(std::uint32_t index, T value) {
    for (; !reaches(index); bits_ += kBits) {
      if (root_ != nullptr) root_ = std::make_shared<Branch>(Branch{root_});
    }
    std::shared_ptr<void>* at = &root_;
    for (int shift = bits_; shift > 0;) {
      if (*at == nullptr) *at = std::make_shared<Branch>();
      if (at->use_count() > 1) *at = std::make_shared<Branch>(*static_cast<Branch*>(at->get()));
      at = &(*static_cast<Branch*>(at->get()))[index >> (shift -= kBits) & kMask];
    }
    *at = std::make_shared<T>(std::move(value));
  }

 private:
  static constexpr int kBits = 4;
  static constexpr std::uint32_t kMask = (1U << kBits) - 1;
  using Branch = std::array<std::shared_ptr<void>, kMask + 1>;

  bool reaches(std::uint64_t index) const { return index >> bits_ == 0; }

  std::shared_ptr<void> root_;
  int bits_ = 0;  // of an index, that the trie tells apart
};

}  // namespace moses
