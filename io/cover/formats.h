// One writer for each family of formats, and what they share.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "graph/node_view.h"
#include "graph/runtime/pool.h"
#include "io/output_file.h"
#include "moses/cover_file.h"

namespace moses {

inline constexpr std::size_t kCommunitiesPerTask = 64;
inline constexpr std::size_t kNodesPerTask = 512;

struct CoverWriting {
  Pool& pool;
  OutputFile& file;
  const Graph& graph;
  const Labels& labels;
  const Cover& cover;
  const WriteCoverOptions& options;
  std::vector<Column> columns{};  // the fit's, for the formats that show any
  std::vector<std::string> notes{};
  std::string indent = "  ";  // of a JSON cover's keys
};

// Nine significant digits, in any locale.
void append_number(std::string& out, double value);

// One value of a column, as a format has its reals and its text.
template <typename AppendReal, typename AppendText>
void append_value(std::string& out, const Column& column, std::size_t row, AppendReal append_real,
                  AppendText append_text) {
  if (const auto* reals = std::get_if<Column::Reals>(&column.values)) {
    append_real(out, (*reals)[row]);
  } else if (const auto* integers = std::get_if<Column::Integers>(&column.values)) {
    absl::StrAppend(&out, (*integers)[row]);
  } else {
    append_text(out, std::get<Column::Texts>(column.values)[row]);
  }
}

// A community's text goes wherever its id does. Its numbers stay in the table of communities.
inline bool is_figure_of_community(const Column& column) {
  return column.of == Column::Of::kCommunities &&
         !std::holds_alternative<Column::Texts>(column.values);
}

// A column's name or key beside those that a format has of its own. One that is taken gets a
// prefix.
std::string beside(std::initializer_list<std::string_view> taken, const Column& column,
                   const std::string& name);

void write_plain(CoverWriting& writing);
void write_memberships(CoverWriting& writing, char separator);
void write_json(CoverWriting& writing);
void write_json(CoverWriting& writing, std::span<const Level> levels);
void write_graphml(CoverWriting& writing);
void write_gexf(CoverWriting& writing);

}  // namespace moses
