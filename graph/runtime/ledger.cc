#include "graph/runtime/ledger.h"

#include <algorithm>

namespace moses {

void Ledger::enter(std::string_view phase) {
  if (!phases_.empty()) phases_[current_].wall += since_entry_.seconds();
  since_entry_ = Stopwatch();
  current_ = std::ranges::find(phases_, phase, &PhaseRecord::name) - phases_.begin();
  if (current_ == phases_.size()) phases_.push_back({.name = std::string(phase)});
}

void Ledger::add_loop(double wall, double work, double longest_task) {
  if (phases_.empty()) return;
  PhaseRecord& phase = phases_[current_];
  phase.in_loops += wall;
  phase.work += work;
  phase.longest_task = std::max(phase.longest_task, longest_task);
  ++phase.loops;
  for (std::size_t i = 0; i < kProjectedCores.size(); ++i) {
    phase.projected_loops[i] += std::max(work / kProjectedCores[i], longest_task);
  }
}

std::vector<PhaseRecord> Ledger::phases() const {
  std::vector<PhaseRecord> phases = phases_;
  if (!phases.empty()) phases[current_].wall += since_entry_.seconds();
  return phases;
}

}  // namespace moses
