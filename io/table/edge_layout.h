// Which columns of a table hold an edge's two ends, and which its weight.
#pragma once

#include "absl/status/statusor.h"
#include "io/table/edge_rows.h"
#include "io/table/heading.h"
#include "io/table/sample.h"
#include "moses/read.h"

namespace moses {

// Notes each guess in `info`. Where the columns are in doubt, the error names the flag for it.
absl::StatusOr<EdgeLayout> find_edge_layout(const Sample& sample, const Heading& heading,
                                            const ReadOptions& options, InputInfo& info);

}  // namespace moses
