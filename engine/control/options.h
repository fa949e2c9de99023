// The table of a search's options, and the rules that follow from it.
#pragma once

#include <string>

#include "absl/status/status.h"
#include "graph/options/option.h"
#include "moses/detect.h"

namespace moses {

template <>
inline constexpr Names<Preset, 3> kNames<Preset> = {
    {{"fast", Preset::kFast}, {"default", Preset::kDefault}, {"strong", Preset::kStrong}}};
template <>
inline constexpr Names<Engine, 2> kNames<Engine> = {
    {{"parallel", Engine::kParallel}, {"reference", Engine::kReference}}};

template <>
inline constexpr Names<Weighting, 2> kNames<Weighting> = {
    {{"damped", Weighting::kDamped}, {"raw", Weighting::kRaw}}};

// In the order in which covers record them.
OptionTable table_of(Options& options);
// Only to be read.
inline OptionTable table_of(const Options& options) {
  return table_of(const_cast<Options&>(options));
}

// An option that is set, though the model refuses it.
const Option* misplaced_option(const OptionTable& table, Model model);

// Refuses options that are out of range, or that do not go together.
absl::Status check_options(const Options& options);
absl::Status check_threads(int threads);
// The same for a hierarchy, and for an update.
absl::Status check_hierarchy(const Options& options);
absl::Status check_update(const Options& options);

// Sets those of `to` that have at least this reach as they are in `from`.
void copy_options(const Options& from, Options& to, Reach least);

// The text of those that an update inherits. A cover that was made under others needs a search.
std::string shaping_options(const Options& options);

// The one rule for the edges' weights.
bool uses_weights(const Options& options);
inline Graph as_seen(const Graph& graph, const Options& options) {
  return uses_weights(options) ? graph : graph.without_weights();
}

}  // namespace moses
