// A tracker as bytes. docs/updates.md gives the format.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/update/moment.h"

namespace moses {

// Under the ids of its graph.
struct Snapshot {
  Options options;
  Moment::Compact graph;
  Cover cover{};  // members ascending
  StableIds ids{};
  // Without a census, and with weights only for a model that fits its nodes.
  std::optional<Parameters> parameters{};
  Backlog backlog{};
  std::vector<Edge> journal{};
  double stale = 0;
  std::optional<ArcId> uncovered{};
  bool has_earlier_objective = false;
};

// With the options of its next update.
Snapshot snapshot_of(Pool& pool, const Moment& moment, const Options& options);
// It checks the cover. Parameters that do not suit the graph give way to a fit.
absl::StatusOr<Moment> restore(Pool& pool, Snapshot saved);

std::string encode_snapshot(const Snapshot& saved);
// Memory follows the size of the bytes. The cover, the backlog and the options are not checked
// against the graph.
absl::StatusOr<Snapshot> decode_snapshot(Pool& pool, std::string_view bytes);

// Appends the eight bytes that end a snapshot.
void append_checksum(std::string& bytes);

}  // namespace moses
