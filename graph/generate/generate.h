#pragma once

#include "graph/runtime/pool.h"
#include "moses/generate.h"

namespace moses {

absl::StatusOr<PlantedGraph> generate(Pool& pool, const ModelParameters& parameters);
absl::StatusOr<PlantedGraph> generate(Pool& pool, const CliquesParameters& parameters);
absl::StatusOr<PlantedGraph> generate(Pool& pool, const LfrParameters& parameters);
absl::StatusOr<PlantedGraph> generate(Pool& pool, const RmatParameters& parameters);

}  // namespace moses
