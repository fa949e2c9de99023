// Moves the nodes of a level between parts. As everywhere in the engine, a batch is proposed on a
// frozen partition in parallel, and one thread then takes the moves that still gain.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "engine/monitor.h"
#include "engine/parallel/partition/level.h"
#include "engine/parallel/tuning.h"
#include "graph/runtime/prefetch.h"
#include "graph/runtime/random.h"

namespace moses {

struct Partition {
  Labelling labels;
  Buffer<Totals> parts;  // some may be empty
};

// What all steps on partitions share.
struct Workshop {
  Pool& pool;
  Monitor& monitor;
  const Tuning::Partitions& tuning;
  double least_gain;  // that is worth another sweep
  Random random;
  Tallies tallies{pool};

  Level contract(const Level& finer, const Labelling& labels, NodeId count,
                 Level::Links links = Level::Links::kKept) {
    return {pool, finer, labels, count, tallies, tuning.arcs_per_task, links};
  }
};

enum class Count { kFree, kKept };

template <typename Objective>
class Mover {
 public:
  Mover(Workshop& shop, const Level& level, Partition& partition, const Objective& value,
        Count count = Count::kFree)
      : shop_(shop),
        level_(level),
        labels_(partition.labels),
        parts_(partition.parts),
        value_(value),
        count_(count),
        is_due_next_(shop.pool.filled<std::uint8_t>(level.size(), 1)) {}

  // Sweeps until little is gained, and returns the gain. After the first, a sweep takes only the
  // nodes beside those that wanted to move.
  double run() {
    double gain = 0;
    for (int sweep = 0; sweep < shop_.tuning.most_sweeps; ++sweep) {
      is_due_ = std::exchange(is_due_next_, shop_.pool.filled<std::uint8_t>(level_.size(), 0));
      salt_ = shop_.random.next() | 1;
      const double before = gain;
      for (batch_ = 0; batch_ < kBatches && !shop_.monitor.should_stop(); ++batch_) {
        const Buffer<Move> moves = propose();
        for (std::size_t i = 0; i < moves.size(); ++i) {
          if (i + kAhead < moves.size()) prefetch(moves[i + kAhead]);
          gain += commit(moves[i]);
        }
      }
      if (gain - before <= shop_.least_gain) break;
    }
    return gain;
  }

 private:
  // Of each run of so many nodes, which are often neighbours, a batch takes one.
  static constexpr NodeId kBatches = 16;
  static constexpr std::size_t kAhead = 8;
  static constexpr double kLeastGain = to_nats(kNoise);

  // A neighbour that may move earlier in the same batch.
  struct Rival {
    NodeId node;
    NodeId part;
    float weight;
  };
  struct Move {
    NodeId node = 0;
    NodeId from = 0;
    NodeId to = 0;
    float weight_from = 0;
    float weight_to = 0;
    absl::InlinedVector<Rival, 2> rivals;
  };

  NodeId node_of_run(NodeId run) const {
    return run * kBatches + (batch_ ^ static_cast<NodeId>((run + 1) * salt_ >> 60));
  }

  Buffer<Move> propose() {
    const std::size_t runs = Pool::count_blocks(level_.size(), kBatches);
    const std::size_t grain = level_.nodes_per_task(shop_.tuning.arcs_per_task);
    return shop_.pool.template gather<Move>(
        Pool::count_blocks(runs, grain), 1, [&](std::size_t task, auto& out, int worker) {
          absl::InlinedVector<NodeId, 1024> due;
          for (std::size_t run = task * grain; run < std::min((task + 1) * grain, runs); ++run) {
            const NodeId v = node_of_run(static_cast<NodeId>(run));
            if (v < level_.size() && is_due_[v] != 0) due.push_back(v);
          }
          Tally<float>& tally = shop_.tallies[worker];
          tally.make_room(parts_.size());
          for (std::size_t i = 0; i < due.size(); ++i) {
            prefetch_ahead(std::span(due).subspan(i));
            Move move = best_move(due[i], tally);
            if (move.to == move.from) continue;
            note_neighbors(move);
            out.push_back(std::move(move));
          }
        });
  }

  // Each step's cache misses are started a few nodes before the next step needs them.
  void prefetch_ahead(std::span<const NodeId> due) const {
    if (due.size() > kAhead) level_.prefetch_node(due[kAhead]);
    if (due.size() > kAhead / 2) {
      level_.prefetch_links(due[kAhead / 2]);
      prefetch_to_read(&parts_[labels_[due[kAhead / 2]]]);
    }
  }

  Move best_move(NodeId v, Tally<float>& tally) const {
    level_.for_links(v, [&](NodeId u, float weight) { tally.add(labels_[u], weight); });
    Move move = {v, labels_[v], labels_[v], tally[labels_[v]], 0, {}};
    const Totals& own = level_.totals()[v];
    const Totals& home = parts_[move.from];
    const bool is_inside = tally.keys().size() == 1 && move.weight_from > 0;
    const Totals rest = home.without(own, move.weight_from);
    double best = is_inside ? 0 : value_(home) - value_(rest) + kLeastGain;
    for (const NodeId part : tally.keys()) prefetch_to_read(&parts_[part]);
    tally.drain([&](NodeId part, float weight) {
      if (part == move.from || !is_allowed(home, rest, parts_[part])) return;
      const double gain = value_(parts_[part].with(own, weight)) - value_(parts_[part]);
      if (gain <= best) return;
      best = gain;
      move.to = part;
      move.weight_to = weight;
    });
    return move;
  }

  bool is_allowed(const Totals& home, const Totals& rest, const Totals& target) const {
    return count_ == Count::kFree || (target.counts() && rest.counts() == home.counts());
  }

  void note_neighbors(Move& move) {
    const auto wake = [&](NodeId v) {
      std::atomic_ref(is_due_next_[v]).store(1, std::memory_order_relaxed);
    };
    wake(move.node);
    level_.for_links(move.node, [&](NodeId u, float weight) {
      if (labels_[u] != move.to) wake(u);
      if (node_of_run(u / kBatches) == u && u < move.node && is_due_[u] != 0)
        move.rivals.push_back({u, labels_[u], weight});
    });
  }

  void prefetch(const Move& move) const {
    prefetch_to_write(&parts_[move.from]);
    prefetch_to_write(&parts_[move.to]);
    prefetch_to_write(&labels_[move.node]);
    prefetch_to_read(&level_.totals()[move.node]);
  }

  // Returns the gain on the live partition, or zero if the move is dropped.
  double commit(const Move& move) {
    double weight_from = move.weight_from;
    double weight_to = move.weight_to;
    for (const auto [node, part, weight] : move.rivals) {
      weight_from += (labels_[node] == move.from ? weight : 0) - (part == move.from ? weight : 0);
      weight_to += (labels_[node] == move.to ? weight : 0) - (part == move.to ? weight : 0);
    }
    const Totals& own = level_.totals()[move.node];
    Totals& home = parts_[move.from];
    Totals& target = parts_[move.to];
    const Totals rest = home.without(own, weight_from);
    const Totals joined = target.with(own, weight_to);
    if (!is_allowed(home, rest, target)) return 0;
    const double gain = value_(rest) - value_(home) + value_(joined) - value_(target);
    if (gain <= kLeastGain) return 0;
    home = rest;
    target = joined;
    labels_[move.node] = move.to;
    return gain;
  }

  Workshop& shop_;
  const Level& level_;
  Labelling& labels_;
  Buffer<Totals>& parts_;
  const Objective& value_;
  Count count_;
  Buffer<std::uint8_t> is_due_;
  Buffer<std::uint8_t> is_due_next_;
  std::uint64_t salt_ = 0;
  NodeId batch_ = 0;
};

}  // namespace moses
