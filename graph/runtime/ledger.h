// Where a run's wall time went, phase by phase, and how far more cores could shorten it.
#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace moses {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

inline constexpr std::array kProjectedCores = {2, 4, 8, 16, 32, 64, 128};

// All times are seconds.
struct PhaseRecord {
  std::string name;
  double wall = 0;
  double in_loops = 0;  // the part of `wall` inside parallel loops; the rest is serial
  double work = 0;      // the sum over all tasks
  double longest_task = 0;
  std::size_t loops = 0;
  // The least time that the loops could take on kProjectedCores: for each loop, the larger of its
  // work shared evenly and its longest task.
  std::array<double, kProjectedCores.size()> projected_loops{};

  double serial() const { return wall - in_loops; }
};

class Ledger {
 public:
  // Time from now on counts towards this phase. A phase may be entered many times.
  void enter(std::string_view phase);
  void add_loop(double wall, double work, double longest_task);

  // The phases so far, in order of first entry. Time before the first is in none of them.
  std::vector<PhaseRecord> phases() const;

 private:
  std::vector<PhaseRecord> phases_;
  std::size_t current_ = 0;
  Stopwatch since_entry_;
};

}  // namespace moses
