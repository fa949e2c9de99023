// The report: one self-contained HTML page on which to explore a cover.
#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "graph/runtime/pool.h"
#include "io/report/origin.h"
#include "moses/cover.h"
#include "moses/labels.h"
#include "moses/levels.h"

namespace moses {

inline constexpr std::size_t kDefaultReportBytes = 10'000'000;
inline constexpr std::size_t kMinReportBytes = 1'000'000;
inline constexpr std::size_t kMaxReportBytes = 250'000'000;  // browsers limit a string's length

// The page's text, of at most `max_bytes`. Its figures and charts are always of the whole graph; it
// says which edges, communities and nodes it had no room to list. `fit` must be that of `cover`,
// whose members may be in any order but are not repeated within a community. If the nodes have
// `attributes`, the communities get labels.
absl::StatusOr<std::string> report_page(Pool& pool, const LabelledGraph& input, const Cover& cover,
                                        const Fit& fit, const Origin& origin,
                                        std::size_t max_bytes = kDefaultReportBytes,
                                        std::span<const Attribute> attributes = {});

// The same for a hierarchy, which may have no level. The levels bring their own ids.
absl::StatusOr<std::string> report_page(Pool& pool, const LabelledGraph& input,
                                        std::span<const Level> levels, const Origin& origin,
                                        std::size_t max_bytes = kDefaultReportBytes,
                                        std::span<const Attribute> attributes = {});

}  // namespace moses
