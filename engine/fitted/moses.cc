#include "engine/fitted/seeded.h"
#include "engine/model/moses_model.h"

namespace moses {

std::unique_ptr<Fitted> fitted_as_moses(Fitted::Layout layout) {
  return std::make_unique<FittedBySeeds<MosesModel>>(std::move(layout));
}

}  // namespace moses
