#pragma once

#include <mutex>
#include <optional>

namespace moses {

// A value that is made when it is first wanted, by any thread. If that throws, the next one tries
// again, which std::call_once does not manage in every standard library.
template <typename T>
class Once {
 public:
  template <typename Make>
  const T& get(Make&& make) const {
    const std::scoped_lock lock(mutex_);
    if (!value_) value_.emplace(make());
    return *value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<T> value_;
};

}  // namespace moses
