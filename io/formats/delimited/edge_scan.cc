// Most large edge lists name their nodes by small numbers, and then a label can be its own id. The
// scan tries that first, and starts again with a table of labels if any row proves it wrong.
#include "io/formats/delimited/edge_scan.h"

#include <algorithm>
#include <atomic>
#include <deque>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/pages.h"
#include "io/formats/delimited/label_table.h"
#include "io/formats/delimited/number_pairs.h"
#include "io/text/lines.h"
#include "moses/read.h"

namespace moses {
namespace {

// A table that grows reads some chunks again, so it starts with room for a guess at the labels.
constexpr std::size_t kBytesPerLabel = 64;
constexpr std::size_t kMostExpected = 1 << 19;

enum class Outcome {
  kPending,  // not tried yet, or a label got no id
  kDone,
  kFault,
  kOpenQuote,  // so the next chunk may start within a field
};

struct Chunk {
  std::string_view text;
  Outcome outcome = Outcome::kPending;
  EdgeList list{};
  RowTally tally{};
  NodeId largest = 0;
  const char* bad_row = nullptr;
  std::string fault{};
};

std::vector<Chunk> cut_into_chunks(std::string_view body, std::size_t bytes) {
  std::vector<Chunk> chunks;
  while (!body.empty()) {
    std::string_view rest = body.substr(std::min(bytes, body.size()));
    take_line(rest);
    chunks.push_back({.text = body.substr(0, body.size() - rest.size())});
    body = rest;
  }
  return chunks;
}

bool allows_bare_pairs(const EdgeLayout& layout) {
  return layout.source == 0 && layout.target == 1 && !layout.min_weight &&
         layout.target_prefix.empty() && (!layout.matrix_size || layout.width == 2);
}

PairRule rule_for(const EdgeLayout& layout) {
  return {.delimiter = layout.dialect.delimiter,
          .least = layout.matrix_size ? 1U : 0U,
          .most = layout.matrix_size.value_or(kMaxNodes)};
}

// Weights take no room until a row has one.
template <typename List>
void add_edge(List& list, NodeId u, NodeId v, const EdgeRows& row) {
  list.edges.push_back({u, row.kept() ? v : u});
  if (!row.kept()) list.edges.push_back({v, v});
  if (const std::optional<double> weight = row.weight())
    list.weights.resize(list.edges.size(), *weight);
}

struct Scratch {
  std::vector<Edge> edges;
  std::vector<double> weights;
  std::vector<std::string_view> labels;
  std::deque<std::string> rewritten;  // those that do not stand so in the text
  std::vector<NodeId> ids;
};

// The two ways from labels to ids. Each has take(label), for each endpoint of a chunk, and then
// settle(), which may change the ends of its edges. Either fails if a label can get no id.

struct ByNumber {
  static std::optional<NodeId> take(std::string_view label, std::string_view /*chunk*/,
                                    Scratch& /*scratch*/) {
    return canonical_number(label);
  }
  static bool settle(Scratch& /*scratch*/, int /*worker*/) { return true; }
};

// The table is quicker with many labels at once, so until then an end is its label's place.
struct ByTable {
  LabelTable& table;

  static std::optional<NodeId> take(std::string_view label, std::string_view chunk,
                                    Scratch& scratch) {
    const bool is_verbatim = std::less_equal()(chunk.data(), label.data()) &&
                             std::less()(label.data(), chunk.data() + chunk.size());
    scratch.labels.push_back(is_verbatim ? label : scratch.rewritten.emplace_back(label));
    return scratch.labels.size() - 1;
  }
  bool settle(Scratch& scratch, int worker) const {
    scratch.ids.resize(scratch.labels.size());
    if (!table.intern(scratch.labels, scratch.ids, worker)) return false;
    for (Edge& e : scratch.edges) e = {scratch.ids[e.u], scratch.ids[e.v]};
    return true;
  }
};

class Scanner {
 public:
  Scanner(Pool& pool, const Text& text, const EdgeLayout& layout, std::size_t chunk_bytes)
      : pool_(pool),
        text_(text),
        layout_(layout),
        chunks_(cut_into_chunks(layout.body, chunk_bytes)),
        scratch_(pool) {}

  absl::StatusOr<ScannedEdges> scan() && {
    scan_pending(allows_bare_pairs(layout_), ByNumber());
    if (!is_pending() && (first_undone() != nullptr || numbers_are_dense())) return finish({});

    for (Chunk& chunk : chunks_) chunk.outcome = Outcome::kPending;
    LabelTable table(pool_, std::min(layout_.body.size() / kBytesPerLabel, kMostExpected));
    while (true) {
      scan_pending(false, ByTable{table});
      if (!is_pending()) return finish(std::move(table).take_labels());
      if (table.size() > kMaxNodes) {
        return text_.error(absl::StrCat("there are more nodes than the limit of ", kMaxNodes));
      }
      table.grow();
    }
  }

 private:
  // Stops early once a chunk cannot be finished.
  template <typename Ids>
  void scan_pending(bool bare_pairs, Ids ids) {
    std::atomic<std::size_t> stopped_at = chunks_.size();
    pool_.for_each(chunks_.size(), 1, [&](std::size_t i, int worker) {
      Chunk& chunk = chunks_[i];
      if (chunk.outcome != Outcome::kPending || i > stopped_at) return;
      chunk.outcome = scan_chunk(chunk, bare_pairs, ids, worker);
      if (chunk.outcome != Outcome::kDone) stopped_at = i;
      text_.bytes.evict(chunk.text);
    });
  }

  template <typename Ids>
  Outcome scan_chunk(Chunk& chunk, bool bare_pairs, Ids ids, int worker) {
    Scratch& scratch = scratch_[worker];
    std::vector<Edge>& edges = scratch.edges;
    edges.clear();
    scratch.weights.clear();
    scratch.labels.clear();
    scratch.rewritten.clear();
    EdgeRows rows(chunk.text, layout_);
    std::string source;  // most files keep the rows of one source together
    std::optional<NodeId> u;
    while (true) {
      if (bare_pairs) {
        std::string_view rest = rows.rows().rest();
        take_number_pairs(rest, rule_for(layout_), edges);
        rows.skip_bare_rows(rest);
      }
      if (!rows.next()) break;
      if (!u || rows.source() != source) {
        source = rows.source();
        u = ids.take(rows.source(), chunk.text, scratch);
      }
      const std::optional<NodeId> v = ids.take(rows.target(), chunk.text, scratch);
      if (!u || !v) return Outcome::kPending;
      add_edge(scratch, *u, *v, rows);
    }
    if (rows.rows().ran_out()) return Outcome::kOpenQuote;
    if (!rows.fault().empty()) {
      chunk.bad_row = rows.rows().row().data();
      chunk.fault = rows.fault();
      return Outcome::kFault;
    }
    if (!ids.settle(scratch, worker)) return Outcome::kPending;
    chunk.tally = rows.tally();
    chunk.tally.rows = edges.size() - chunk.tally.filtered;
    chunk.list = {{edges.begin(), edges.end()}, {scratch.weights.begin(), scratch.weights.end()}};
    for (const Edge e : edges) chunk.largest = std::max({chunk.largest, e.u, e.v});
    return Outcome::kDone;
  }

  // Every chunk before this one ended between rows, so its outcome can be trusted.
  const Chunk* first_undone() const {
    const auto chunk =
        std::ranges::find_if(chunks_, [](const Chunk& c) { return c.outcome != Outcome::kDone; });
    return chunk == chunks_.end() ? nullptr : &*chunk;
  }

  bool is_pending() const {
    return first_undone() != nullptr && first_undone()->outcome == Outcome::kPending;
  }

  // Ordering by number takes memory for every number up to the largest.
  bool numbers_are_dense() const {
    std::size_t affordable = std::size_t{1} << 16;
    NodeId largest = 0;
    for (const Chunk& chunk : chunks_) {
      affordable += 3 * chunk.list.edges.size();
      largest = std::max(largest, chunk.largest);
    }
    return layout_.matrix_size || largest < affordable;
  }

  absl::StatusOr<ScannedEdges> finish(std::optional<Labels> labels) {
    if (const Chunk* chunk = first_undone()) {
      if (chunk->outcome == Outcome::kFault) return text_.error_at(chunk->bad_row, chunk->fault);
      chunks_.clear();
      return scan_edges_plainly(text_, layout_);
    }
    ScannedEdges scanned{.list = {}, .labels = std::move(labels), .tally = {}};
    std::vector<std::size_t> starts{0};
    for (const Chunk& chunk : chunks_) {
      starts.push_back(starts.back() + chunk.list.edges.size());
      scanned.tally += chunk.tally;
    }
    const auto join = [&]<typename T>(Buffer<T> EdgeList::*column) {
      Buffer<T>& all = scanned.list.*column;
      all.resize(starts.back());
      const bool large = all.size() > std::size_t{1} << 21;
      pool_.for_each(chunks_.size(), 1, [&](std::size_t i) {
        const Buffer<T> part = std::move(chunks_[i].list.*column);
        std::ranges::copy(part, all.data() + starts[i]);
        if (large) drop_pages(std::as_bytes(std::span(part)));
      });
    };
    join(&EdgeList::edges);
    if (layout_.keeps_weights && !scanned.tally.weights.has_fault()) join(&EdgeList::weights);
    return scanned;
  }

  Pool& pool_;
  const Text& text_;
  const EdgeLayout& layout_;
  std::vector<Chunk> chunks_;
  PerWorker<Scratch> scratch_;
};

}  // namespace

absl::StatusOr<ScannedEdges> scan_edges(Pool& pool, const Text& text, const EdgeLayout& layout,
                                        std::size_t chunk_bytes) {
  return Scanner(pool, text, layout, chunk_bytes).scan();
}

absl::StatusOr<ScannedEdges> scan_edges_plainly(const Text& text, const EdgeLayout& layout) {
  ScannedEdges scanned{.list = {}, .labels = Labels(), .tally = {}};
  HashMap<std::string, NodeId> ids;
  const auto id_of = [&](std::string_view label) {
    const auto [entry, added] = ids.try_emplace(std::string(label), scanned.labels->size());
    if (added) scanned.labels->push_back(label);
    return entry->second;
  };
  for (std::uint64_t v = 1; v <= layout.matrix_size.value_or(0); ++v) id_of(std::to_string(v));
  EdgeRows rows(layout.body, layout);
  while (rows.next()) {
    const NodeId u = id_of(rows.source());
    add_edge(scanned.list, u, id_of(rows.target()), rows);
  }
  if (!rows.fault().empty()) return text.error_at(rows.rows().row().data(), rows.fault());
  scanned.tally = rows.tally();
  return scanned;
}

OrderedGraph order_scanned(Pool& pool, ScannedEdges scanned, const EdgeLayout& layout) {
  const NumberRange declared{1, static_cast<NodeId>(layout.matrix_size.value_or(0) + 1)};
  OrderedGraph ordered = scanned.labels
                             ? order_by_label(pool, *scanned.labels, std::move(scanned.list))
                             : order_by_number(pool, std::move(scanned.list), declared);
  ordered.dropped.loops -= 2 * scanned.tally.filtered;
  return ordered;
}

}  // namespace moses
