#include "engine/model/moses_model.h"
#include "engine/seeded_search.h"
#include "engine/solver_impl.h"

namespace moses {

template struct Solver<MosesModel>;

}  // namespace moses
