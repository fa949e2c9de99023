// The readers of moses/cover_file.h, for callers that have a pool or the text.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "graph/options/names.h"
#include "graph/runtime/pool.h"
#include "io/text/text.h"
#include "moses/cover_file.h"

namespace moses {

template <>
inline constexpr Names<CoverLayout, 4> kNames<CoverLayout> = {{{"plain", CoverLayout::kPlain},
                                                               {"table", CoverLayout::kTable},
                                                               {"json", CoverLayout::kJson},
                                                               {"named", CoverLayout::kNamed}}};

absl::StatusOr<CoverFile> read_cover(Pool& pool, const std::string& path, const Labels& labels,
                                     const ReadCoverOptions& options = {});
absl::StatusOr<CoverFile> read_cover_adding_labels(Pool& pool, const std::string& path,
                                                   Labels& labels,
                                                   const ReadCoverOptions& options = {});

// Labels that are not among `labels` are appended to `added`, and numbered after them. They are an
// error if `added` is null.
absl::StatusOr<CoverFile> parse_cover(Pool& pool, const Text& text, const Labels& labels,
                                      Labels* added, const ReadCoverOptions& options = {});

}  // namespace moses
