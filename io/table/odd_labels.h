#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graph/runtime/pool.h"
#include "moses/column.h"
#include "moses/labels.h"

namespace moses {

// Labels are opaque, but some are seldom meant: NA, or both "Ann" and "ann ", or both 7 and 7.0, or
// two spellings of one accent. Returns a note for each kind that is found.
std::vector<std::string> notes_on_odd_labels(Pool& pool, const Labels& labels);

// The same for an attribute whose values are categories, and are spelt in two ways.
std::optional<std::string> note_on_odd_values(Pool& pool, const Attribute& attribute);

}  // namespace moses
