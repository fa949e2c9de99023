#include "engine/model/degree_corrected_model.h"
#include "engine/seeded_search.h"
#include "engine/solver_impl.h"

namespace moses {

template struct Solver<DegreeCorrectedModel>;

}  // namespace moses
