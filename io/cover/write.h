// The writers, for callers that have a pool and have opened the file. Each commits its file.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "graph/options/names.h"
#include "graph/runtime/pool.h"
#include "io/cover/tables.h"
#include "io/json_writer.h"
#include "io/output_file.h"
#include "moses/cover_file.h"

namespace moses {

// These are also the formats' extensions.
template <>
inline constexpr Names<CoverFormat, 6> kNames<CoverFormat> = {{{"plain", CoverFormat::kPlain},
                                                               {"tsv", CoverFormat::kTsv},
                                                               {"csv", CoverFormat::kCsv},
                                                               {"json", CoverFormat::kJson},
                                                               {"graphml", CoverFormat::kGraphml},
                                                               {"gexf", CoverFormat::kGexf}}};

// Raised only when a key of a JSON document goes or changes its meaning.
inline constexpr int kJsonFormatVersion = 1;

CoverFormat cover_format_of(std::string_view path);

// Those of the fit, and if there are attributes, the labels and the attributes.
std::vector<Column> columns_to_write(Pool& pool, const Labels& labels, const Cover& cover,
                                     const WriteCoverOptions& options);

// The cover must be valid for the graph, and the fit must be the cover's.
absl::StatusOr<std::vector<std::string>> write_cover(Pool& pool, OutputFile& file,
                                                     const LabelledGraph& input, const Cover& cover,
                                                     const WriteCoverOptions& options = {});

// JSON, unless a table is asked for. The other formats cannot hold levels.
absl::StatusOr<CoverFormat> format_for_levels(std::string_view path,
                                              std::optional<CoverFormat> given);
absl::StatusOr<std::vector<std::string>> write_levels(Pool& pool, OutputFile& file,
                                                      const LabelledGraph& input,
                                                      std::span<const Level> levels,
                                                      const WriteCoverOptions& options = {});

// CSV or JSON if the file's name says so, and otherwise TSV. make(take) hands over the rows.
absl::StatusOr<std::vector<std::string>> write_table(Pool& pool, OutputFile& file,
                                                     absl::FunctionRef<void(TakeRows)> make);

// As the authors' program has it: each community's gain in bits, a tab, and its size.
absl::Status write_scores(Pool& pool, OutputFile& file, const Cover& cover, const Fit& fit);

void add_parameters(JsonObject& json, std::span<const Parameter> parameters);

}  // namespace moses
