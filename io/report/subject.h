#pragma once

#include "graph/measure/statistics.h"
#include "graph/memberships.h"
#include "moses/cover.h"
#include "moses/labels.h"

namespace moses::report {

// All that is known of the cover that a page describes.
struct Subject {
  const Graph& graph;
  const Labels& labels;
  const Cover& cover;
  const Fit& fit;
  const Memberships& memberships;
  const CoverStatistics& statistics;

  bool degree_corrected() const { return fit.model == Model::kDegreeCorrected; }
};

}  // namespace moses::report
