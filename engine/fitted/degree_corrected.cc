#include "engine/fitted/seeded.h"
#include "engine/model/degree_corrected_model.h"

namespace moses {

std::unique_ptr<Fitted> fitted_as_degree_corrected(SearchGraph graph) {
  return std::make_unique<FittedBySeeds<DegreeCorrectedModel>>(std::move(graph));
}

}  // namespace moses
