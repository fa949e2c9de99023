// Numbers nodes as moses/labels.h promises. Whoever turns labelled edges into a graph goes through
// here, so that the same labels and edges give the same graph from any source and in any order.
#pragma once

#include <cstddef>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "graph/builder.h"
#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"
#include "moses/labels.h"

namespace moses {

struct OrderedGraph {
  LabelledGraph labelled;
  Buffer<NodeId> origin;  // for each node, what the given edges called it
  Dropped dropped;
};

// Endpoints are indices into `labels`, and must be in range. Equal labels stay separate nodes, in
// their given order. Isolated nodes come last, in the label order of their own labels.
OrderedGraph order_by_label(Pool& pool, const Labels& labels, EdgeList list);

// The numbers from `begin` up to `end`, which is not included.
struct NumberRange {
  NodeId begin = 0;
  NodeId end = 0;
};

// The same result without a sort, when each endpoint's label is its own decimal number. Those in
// `declared` are nodes even if no edge names them. Memory follows the largest number.
OrderedGraph order_by_number(Pool& pool, EdgeList list, NumberRange declared = {});

// Packs label(0), label(1) and so on.
Labels pack_labels(Pool& pool, std::size_t count,
                   absl::FunctionRef<std::string_view(std::size_t)> label);

}  // namespace moses
