#pragma once

#include <string>
#include <string_view>

namespace moses {

// Finds a file's first weight that a graph cannot have. That is a fault only if the file has
// weights at all and they are wanted, so reading goes on. `where` points into the text.
class WeightCheck {
 public:
  // Each returns the weight, or 1 in place of a bad one. An empty word is a missing weight.
  double take(std::string_view word, const char* where);
  double take(double value, const char* where);
  void refuse(std::string cause, const char* where);

  // Adds what was found further down.
  void operator+=(const WeightCheck& later);

  bool has_fault() const { return !cause_.empty(); }
  const std::string& cause() const { return cause_; }
  const char* where() const { return where_; }

 private:
  std::string cause_;
  const char* where_ = nullptr;
};

// The cause to give for a weight that is no number.
std::string bad_weight(std::string_view weight);

}  // namespace moses
