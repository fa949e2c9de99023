// The tables of a cover, as columns: a row for each community, for each node, or for each pair.
#pragma once

#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "graph/options/names.h"
#include "graph/runtime/pool.h"
#include "moses/cover_file.h"

namespace moses {

template <>
inline constexpr Names<CoverTable, 3> kNames<CoverTable> = {
    {{"communities", CoverTable::kCommunities},
     {"nodes", CoverTable::kNodes},
     {"pairs", CoverTable::kPairs}}};

// Takes a table's next rows. There may be far more pairs than memory holds. It is called at least
// once, and always with the same columns.
using TakeRows = absl::FunctionRef<void(std::vector<Column>)>;

// The cover must be valid for the graph, and the fit and the attributes must be theirs.
void make_table(Pool& pool, CoverTable table, const LabelledGraph& input, const Cover& cover,
                const WriteCoverOptions& options, TakeRows take);
// Each level's rows in turn, with a column `level`.
void make_table(Pool& pool, CoverTable table, const LabelledGraph& input,
                std::span<const Level> levels, std::span<const Attribute> attributes,
                TakeRows take);

// All rows at once.
std::vector<Column> whole_table(Pool& pool, CoverTable table, const LabelledGraph& input,
                                const Cover& cover, const WriteCoverOptions& options);

}  // namespace moses
