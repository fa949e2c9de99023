// What must hold for any bytes at all: a sound graph, or a message that is safe to print.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "absl/strings/str_cat.h"
#include "graph/columns.h"
#include "io/message.h"
#include "moses/read.h"

namespace moses::fuzz {

inline void require(bool holds) {
  if (!holds) std::abort();
}

inline std::string_view bytes_of(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

inline void require_printable(const std::string& message) {
  require(!message.empty() && printable(message) == message);
}

inline void require_sound(const absl::StatusOr<GraphFile>& file) {
  if (!file.ok()) return require_printable(absl::StrCat(file.status().message()));
  for (const std::string& note : file->info.notes) require_printable(note);
  const Graph& graph = file->graph;
  require(file->labels.size() == graph.num_nodes());
  require(check_attributes(file->attributes, graph.num_nodes()).ok());
  std::set<std::string_view> labels;
  for (NodeId u = 0; u < graph.num_nodes(); ++u) {
    require(!file->labels[u].empty() && labels.insert(file->labels[u]).second);
    for (const NodeId v : graph.neighbors(u)) {
      require(v != u && std::ranges::binary_search(graph.neighbors(v), u));
    }
  }
}

// The input's size decides the options, so that a sample file is a seed as it stands.
inline ReadOptions options_for(std::string_view bytes, std::optional<InputFormat> format) {
  ReadOptions options{.format = format, .max_nodes = 2000, .threads = 1};
  if (bytes.size() % 3 == 0) options.min_weight = 1.5;
  options.two_mode = bytes.size() % 5 == 0;
  options.mutual = bytes.size() % 5 == 1;
  if (bytes.size() % 2 == 0) options.keep_weights = KeepWeights::kIfValid;
  options.node_ids = bytes.size() % 7 == 0;
  return options;
}

inline void read_and_check(std::string_view bytes, std::optional<InputFormat> format) {
  require_sound(parse_graph(bytes, "input", options_for(bytes, format)));
}

}  // namespace moses::fuzz
