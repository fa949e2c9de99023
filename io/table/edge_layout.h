#pragma once

#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "io/formats/reading.h"
#include "io/table/edge_rows.h"

namespace moses {

// Works out how an edge list is laid out, and notes each guess. Where the rows fit no layout, or
// two equally well, the error names the flag that settles it.
absl::StatusOr<EdgeLayout> find_layout(Reading& reading);

// The comments above the first row, without their marks.
std::vector<std::string_view> leading_comments(std::string_view text);

}  // namespace moses
