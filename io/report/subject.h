#pragma once

#include <algorithm>
#include <functional>

#include "graph/columns.h"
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
  const StableIds& ids;

  // What the fit holds beyond p_in and p_out.
  bool has_node_weights = !fit.weights.empty();
  bool has_densities =
      std::ranges::adjacent_find(fit.densities, std::not_equal_to()) != fit.densities.end();

  std::vector<Column> columns = shown_columns();
  std::vector<std::size_t> starts = membership_starts(cover);

 private:
  std::vector<Column> shown_columns() const {
    std::vector<Column> all = columns_of(fit);
    // The summary has the density that all share.
    std::erase_if(all, [&](const Column& column) {
      return column.key == "fitted_densities" && !has_densities;
    });
    return all;
  }
};

}  // namespace moses::report
