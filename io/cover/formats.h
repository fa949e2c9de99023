// One writer for each family of formats, and what they share.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "graph/memberships.h"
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
  std::vector<std::string> notes{};

  bool has_node_weights() const { return options.fit != nullptr && !options.fit->weights.empty(); }
};

// A cover and its fit, seen from the nodes.
class NodeView {
 public:
  explicit NodeView(const CoverWriting& writing);

  // Positions in the cover, ascending.
  std::span<const std::uint32_t> communities(NodeId v) const { return memberships_[v]; }

  // The strength of v's membership of communities(v)[i]. There must be a fit.
  double strength(NodeId v, std::size_t i) const { return strengths_[first_slot(v) + i]; }

 private:
  std::size_t first_slot(NodeId v) const { return memberships_[v].data() - memberships_[0].data(); }

  Memberships memberships_;
  Buffer<double> strengths_;
};

// Nine significant digits, in any locale.
void append_number(std::string& out, double value);

void write_plain(CoverWriting& writing);
void write_table(CoverWriting& writing, char separator);
void write_json(CoverWriting& writing);
void write_graphml(CoverWriting& writing);
void write_gexf(CoverWriting& writing);

}  // namespace moses
