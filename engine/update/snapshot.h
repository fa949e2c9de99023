// A tracker as bytes. docs/updates.md gives the format.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "moses/update.h"

namespace moses {

struct Snapshot {
  LabelledGraph input;
  Cover cover;
  StableIds ids;
  Options options;
  bool has_earlier_objective = false;
  std::optional<Fit> fit;  // only the parameters of a model that fits its nodes
};

// The cover's members must be ascending.
std::string encode_snapshot(const LabelledGraph& input, const Cover& cover, const StableIds& ids,
                            const Fit& fit, const Options& options);

// Memory follows the size of the bytes. The cover and the options are not checked against the
// graph.
absl::StatusOr<Snapshot> decode_snapshot(std::string_view bytes, int threads);

// Appends the eight bytes that end a snapshot.
void append_checksum(std::string& bytes);

}  // namespace moses
