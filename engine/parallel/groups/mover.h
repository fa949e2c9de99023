// Sweeps over the nodes of a level: which are due, and in which batch.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <optional>
#include <utility>

#include "engine/control/monitor.h"
#include "engine/parallel/commit/move_reconciler.h"
#include "engine/parallel/propose/move_proposer.h"
#include "graph/runtime/random.h"

namespace moses {

// What all steps on partitions share.
struct Workshop {
  Pool& pool;
  Monitor& monitor;
  const Tuning::Partitions& tuning;
  double least_gain;  // that is worth another sweep
  Random random;
  Tallies tallies{pool};

  CoarseGraph contract(const CoarseGraph& finer, const Labelling& labels, NodeId count,
                       CoarseGraph::Links links = CoarseGraph::Links::kKept) {
    return {pool, finer, labels, count, tallies, tuning.arcs_per_task, links};
  }
};

template <typename Objective>
class Mover {
 public:
  Mover(Workshop& shop, const CoarseGraph& level, Partition& partition, MoveRules<Objective> rules)
      : shop_(shop),
        level_(level),
        partition_(partition),
        labels_(partition.labels),
        rules_(rules),
        batch_bits_(level.size() < shop.tuning.large_level ? shop.tuning.batch_bits
                                                           : shop.tuning.large_batch_bits),
        is_due_next_(shop.pool.filled<std::uint8_t>(level.size(), 1)) {}

  // Sweeps until little is gained, and returns the gain. After the first, a sweep takes only the
  // nodes beside those that wanted to move.
  double run(std::optional<int> most_sweeps = {}) {
    double gain = 0;
    for (int sweep = 0; sweep < most_sweeps.value_or(shop_.tuning.most_sweeps); ++sweep) {
      is_due_ = std::exchange(is_due_next_, shop_.pool.filled<std::uint8_t>(level_.size(), 0));
      salt_ = shop_.random.next() | 1;
      const double before = gain;
      for (batch_ = 0; batch_ >> batch_bits_ == 0 && !shop_.monitor.should_stop(); ++batch_)
        commit_moves(level_, partition_, rules_, propose(), gain);
      if (gain - before <= shop_.least_gain) break;
    }
    return gain;
  }

 private:
  static constexpr std::size_t kAhead = 8;

  NodeId node_of_run(NodeId run) const {
    return (run << batch_bits_) +
           (batch_ ^ static_cast<NodeId>((run + 1) * salt_ >> (64 - batch_bits_)));
  }

  Buffer<Move> propose() {
    const std::size_t runs = Pool::count_blocks(level_.size(), 1 << batch_bits_);
    const std::size_t grain = level_.nodes_per_task(shop_.tuning.arcs_per_task);
    return shop_.pool.template gather<Move>(
        Pool::count_blocks(runs, grain), 1, [&](std::size_t task, auto& out, int worker) {
          absl::InlinedVector<NodeId, 1024> due;
          for (std::size_t run = task * grain; run < std::min((task + 1) * grain, runs); ++run) {
            const NodeId v = node_of_run(static_cast<NodeId>(run));
            if (v < level_.size() && is_due_[v] != 0) due.push_back(v);
          }
          Buffer<CoarseGraph::Link> links;
          Tally<float>& tally = shop_.tallies[worker];
          tally.make_room(partition_.parts.size());
          for (std::size_t i = 0; i < due.size(); ++i) {
            prefetch_ahead(std::span(due).subspan(i));
            Move move = best_move(level_, partition_, rules_, due[i], tally, links);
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
      prefetch_to_read(&partition_.parts[labels_[due[kAhead / 2]]]);
    }
  }

  void note_neighbors(Move& move) {
    const auto wake = [&](NodeId v) {
      std::atomic_ref(is_due_next_[v]).store(1, std::memory_order_relaxed);
    };
    wake(move.node);
    level_.for_links(move.node, [&](NodeId u, float weight) {
      if (labels_[u] != move.to) wake(u);
      if (node_of_run(u >> batch_bits_) == u && u < move.node && is_due_[u] != 0)
        move.rivals.push_back({u, labels_[u], weight});
    });
  }

  Workshop& shop_;
  const CoarseGraph& level_;
  Partition& partition_;
  const Labelling& labels_;
  MoveRules<Objective> rules_;
  int batch_bits_;
  Buffer<std::uint8_t> is_due_;
  Buffer<std::uint8_t> is_due_next_;
  std::uint64_t salt_ = 0;
  NodeId batch_ = 0;
};

}  // namespace moses
