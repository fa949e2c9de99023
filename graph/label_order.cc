#include "graph/label_order.h"

#include <algorithm>
#include <atomic>
#include <charconv>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "graph/runtime/pages.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

constexpr std::size_t kLabelGrain = 2048;

// What the edges say of each id.
struct Presence {
  Buffer<std::uint8_t> named;   // a node, with or without an edge
  Buffer<std::uint8_t> linked;  // the end of an edge that is not a loop
};

// Reads first, so that the line stays shared between the cores that meet the same hub.
void raise_flag(std::uint8_t& flag) {
  const std::atomic_ref shared(flag);
  if (shared.load(std::memory_order_relaxed) == 0) shared.store(1, std::memory_order_relaxed);
}

Presence find_presence(Pool& pool, std::size_t ids, const Buffer<Edge>& edges,
                       NumberRange declared) {
  Presence presence{Buffer<std::uint8_t>(ids), pool.filled<std::uint8_t>(ids, 0)};
  pool.for_each(ids, Pool::kCheapGrain, [&](std::size_t id) {
    presence.named[id] = declared.begin <= id && id < declared.end;
  });
  pool.for_blocks(edges.size(), Pool::kCheapGrain, [&](Block block) {
    std::uint8_t* const named = presence.named.data();
    std::uint8_t* const linked = presence.linked.data();
    for (const Edge e : std::span(edges).subspan(block.begin, block.end - block.begin)) {
      std::uint8_t* const flags = e.u == e.v ? named : linked;
      raise_flag(flags[e.u]);
      raise_flag(flags[e.v]);
    }
  });
  return presence;
}

// Ascending ids: those with an edge, and those without.
std::pair<Buffer<NodeId>, Buffer<NodeId>> split_ids(Pool& pool, const Presence& presence) {
  const auto select = [&](auto wanted) {
    return pool.gather<NodeId>(presence.named.size(), Pool::kCheapGrain,
                               [&](std::size_t id, auto& out) {
                                 if (wanted(id)) out.push_back(static_cast<NodeId>(id));
                               });
  };
  return {select([&](std::size_t id) { return presence.linked[id] != 0; }),
          select([&](std::size_t id) { return presence.named[id] > presence.linked[id]; })};
}

// Builds the graph whose nodes are the `linked` ids and then the `isolated` ones. It has no labels.
OrderedGraph renumber(Pool& pool, std::size_t ids, EdgeList list, const Buffer<NodeId>& linked,
                      const Buffer<NodeId>& isolated) {
  OrderedGraph ordered;
  ordered.origin.resize(linked.size() + isolated.size());
  Buffer<NodeId> node_of(ids);
  pool.for_each(ordered.origin.size(), Pool::kCheapGrain, [&](std::size_t v) {
    ordered.origin[v] = v < linked.size() ? linked[v] : isolated[v - linked.size()];
    node_of[ordered.origin[v]] = static_cast<NodeId>(v);
  });
  pool.for_each(list.edges.size(), Pool::kCheapGrain, [&](std::size_t i) {
    list.edges[i] = {node_of[list.edges[i].u], node_of[list.edges[i].v]};
  });
  discard(pool, node_of);
  BuiltGraph built = build_graph(pool, static_cast<NodeId>(ordered.origin.size()), std::move(list));
  ordered.labelled.graph = std::move(built.graph);
  ordered.dropped = built.dropped;
  return ordered;
}

std::string_view without_sign(std::string_view label) {
  return label.substr(label.starts_with('-') || label.starts_with('+') ? 1 : 0);
}

bool is_integer(std::string_view label) {
  const std::string_view digits = without_sign(label);
  return !digits.empty() && std::ranges::all_of(digits, absl::ascii_isdigit);
}

// An integer's digits, without sign or leading zeros.
std::string_view magnitude(std::string_view integer) {
  return integer.substr(std::min(integer.find_first_not_of("+-0"), integer.size()));
}

// A key is a label's place in the order, as far as 64 bits can tell. It settles most comparisons.
std::uint64_t byte_key(std::string_view label) {
  std::uint64_t key = 0;
  for (std::size_t i = 0; i < sizeof key; ++i) {
    key = key << 8 | (i < label.size() ? static_cast<unsigned char>(label[i]) : 0U);
  }
  return key;
}

std::uint64_t numeric_key(std::string_view integer) {
  constexpr std::uint64_t kZero = std::uint64_t{1} << 63;
  const std::string_view digits = without_sign(integer);
  std::uint64_t value = kZero;  // stays so if the number is out of range
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  value = std::min(value, kZero - 1);
  return integer.starts_with('-') ? kZero - value : kZero + value;
}

// For two integers with equal keys, which therefore have one sign or are zero.
bool numerically_before(std::string_view a, std::string_view b) {
  const std::pair a_size(magnitude(a).size(), magnitude(a));
  const std::pair b_size(magnitude(b).size(), magnitude(b));
  if (a_size == b_size) return a < b;
  return a.starts_with('-') ? b_size < a_size : a_size < b_size;
}

// How many bytes all the labels begin with, such as those of "user-" or of a web address.
std::size_t common_prefix(Pool& pool, const Labels& labels, const Buffer<NodeId>& ids) {
  std::vector<std::size_t> sizes(Pool::count_blocks(ids.size(), kLabelGrain));
  pool.for_blocks(ids.size(), kLabelGrain, [&](Block block) {
    std::string_view prefix = labels[ids[0]];
    for (std::size_t i = block.begin; i < block.end; ++i)
      prefix = {prefix.begin(), std::ranges::mismatch(prefix, labels[ids[i]]).in1};
    sizes[block.index] = prefix.size();
  });
  return sizes.empty() ? 0 : std::ranges::min(sizes);
}

void sort_by_label(Pool& pool, const Labels& labels, Buffer<NodeId>& ids) {
  const bool numeric = 0 == pool.sum<std::size_t>(ids.size(), kLabelGrain, [&](std::size_t i) {
    return !is_integer(labels[ids[i]]);
  });
  struct Keyed {
    std::uint64_t key;
    NodeId id;
  };
  const std::size_t prefix = numeric ? 0 : common_prefix(pool, labels, ids);
  Buffer<Keyed> keyed(ids.size());
  pool.for_each(ids.size(), kLabelGrain, [&](std::size_t i) {
    keyed[i] = {numeric ? numeric_key(labels[ids[i]]) : byte_key(labels[ids[i]].substr(prefix)),
                ids[i]};
  });
  merge_sort(pool, keyed, [&](const Keyed& a, const Keyed& b) {
    if (a.key != b.key) return a.key < b.key;
    return numeric ? numerically_before(labels[a.id], labels[b.id]) : labels[a.id] < labels[b.id];
  });
  pool.for_each(ids.size(), Pool::kCheapGrain, [&](std::size_t i) { ids[i] = keyed[i].id; });
  discard(pool, keyed);
}

// Label i has size(i) bytes, which write(i, begin, end) fills in.
template <typename Size, typename Write>
Labels write_labels(Pool& pool, std::size_t count, Size size, Write write) {
  std::vector<std::uint64_t> ends(count);
  pool.for_each(count, kLabelGrain, [&](std::size_t i) { ends[i] = size(i); });
  std::string text(pool.exclusive_scan(std::span(ends)), '\0');
  pool.for_each(count, kLabelGrain, [&](std::size_t i) {
    char* const begin = text.data() + ends[i];
    ends[i] += size(i);
    write(i, begin, text.data() + ends[i]);
  });
  return {std::move(text), std::move(ends)};
}

std::size_t count_digits(NodeId number) {
  std::size_t digits = 1;
  for (; number >= 10; number /= 10) ++digits;
  return digits;
}

}  // namespace

Labels pack_labels(Pool& pool, std::size_t count,
                   absl::FunctionRef<std::string_view(std::size_t)> label) {
  return write_labels(
      pool, count, [&](std::size_t i) { return label(i).size(); },
      [&](std::size_t i, char* begin, char* /*end*/) { std::ranges::copy(label(i), begin); });
}

OrderedGraph order_by_label(Pool& pool, const Labels& labels, EdgeList list) {
  const NodeId ids = labels.size();
  auto [linked, isolated] = split_ids(pool, find_presence(pool, ids, list.edges, {0, ids}));
  sort_by_label(pool, labels, linked);
  sort_by_label(pool, labels, isolated);
  OrderedGraph ordered = renumber(pool, ids, std::move(list), linked, isolated);
  ordered.labelled.labels =
      pack_labels(pool, ids, [&](std::size_t v) { return labels[ordered.origin[v]]; });
  return ordered;
}

OrderedGraph order_by_number(Pool& pool, EdgeList list, NumberRange declared) {
  const Buffer<Edge>& edges = list.edges;
  std::vector<std::size_t> bounds(Pool::count_blocks(edges.size(), Pool::kCheapGrain) + 1,
                                  declared.end);
  pool.for_blocks(edges.size(), Pool::kCheapGrain, [&](Block block) {
    NodeId largest = 0;
    for (std::size_t i = block.begin; i < block.end; ++i) {
      largest = std::max({largest, edges[i].u, edges[i].v});
    }
    bounds[block.index] = std::size_t{largest} + 1;
  });
  const std::size_t ids = std::ranges::max(bounds);
  const auto [linked, isolated] = split_ids(pool, find_presence(pool, ids, edges, declared));
  OrderedGraph ordered = renumber(pool, ids, std::move(list), linked, isolated);
  const Buffer<NodeId>& numbers = ordered.origin;
  ordered.labelled.labels = write_labels(
      pool, numbers.size(), [&](std::size_t v) { return count_digits(numbers[v]); },
      [&](std::size_t v, char* begin, char* end) { std::to_chars(begin, end, numbers[v]); });
  return ordered;
}

}  // namespace moses
