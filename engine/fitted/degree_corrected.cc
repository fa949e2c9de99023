#include "engine/fitted/seeded.h"
#include "engine/model/degree_corrected_model.h"

namespace moses {

std::unique_ptr<Fitted> fitted_as_degree_corrected(Fitted::Layout layout) {
  return std::make_unique<FittedBySeeds<DegreeCorrectedModel>>(std::move(layout));
}

}  // namespace moses
