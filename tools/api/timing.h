#pragma once

#include <span>

#include "graph/runtime/ledger.h"
#include "io/json_writer.h"

namespace moses::api {

// Adds the objects `seconds` and `parallelism`, which docs/output.md describes.
void add_timing(JsonObject& summary, std::span<const PhaseRecord> phases);

PhaseRecord sum_of(std::span<const PhaseRecord> phases);

}  // namespace moses::api
