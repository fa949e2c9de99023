#include "io/table/odd_labels.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <ranges>
#include <span>

#include "absl/hash/hash.h"
#include "absl/strings/str_cat.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/sort.h"
#include "io/message.h"
#include "io/table/cells.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"
#include "io/text/unicode.h"
#include "io/text/utf8.h"

namespace moses {
namespace {

constexpr std::size_t kGrain = 2048;

// Without what a reader's eye passes over, which includes spaces and an ending of .0.
std::string appearance(std::string_view label) {
  // R writes the id 100000 as 1e+05 if its column is of reals, and in full if it is of integers.
  if (contains(label, "+") && (contains(label, "e+") || contains(label, "E+"))) {
    const double value = parse_real(label).value_or(0);
    if (value >= 1 && value < 0x1p53 && value == std::floor(value))
      return absl::StrCat(static_cast<std::uint64_t>(value));
  }
  if (label.ends_with(".0")) label.remove_suffix(2);
  if (label.ends_with('.')) label.remove_suffix(1);
  std::string plain = folded(label);
  std::erase_if(plain, [](char c) { return is_ascii(c) && c <= ' '; });
  return plain;
}

// Pairs of nodes whose labels look alike, in no fixed order.
Buffer<Edge> find_twins(Pool& pool, const Labels& labels) {
  struct Hashed {
    std::uint64_t hash;
    NodeId node;
  };
  Buffer<Hashed> hashed(labels.size());
  pool.for_each(hashed.size(), kGrain, [&](std::size_t v) {
    hashed[v] = {absl::Hash<std::string>()(appearance(labels[v])), static_cast<NodeId>(v)};
  });
  // Sorted by about as many bits as tell the labels apart, twins lie within a few places.
  const int bits = std::bit_width(hashed.size());
  const auto bucket = [mask = (std::uint64_t{1} << bits) - 1](const Hashed& one) {
    return one.hash & mask;
  };
  Buffer<Hashed> spare(hashed.size());
  radix_sort(pool, hashed, spare, bits, bucket);
  return pool.gather<Edge>(hashed.size(), Pool::kCheapGrain, [&](std::size_t i, auto& twins) {
    for (const Hashed& earlier : std::span(hashed).first(i) | std::views::reverse) {
      if (bucket(earlier) != bucket(hashed[i])) return;
      if (earlier.hash == hashed[i].hash) return twins.push_back({earlier.node, hashed[i].node});
    }
  });
}

}  // namespace

std::vector<std::string> notes_on_odd_labels(Pool& pool, const Labels& labels) {
  std::vector<std::string> notes;
  const auto missing = pool.gather<NodeId>(labels.size(), kGrain, [&](std::size_t v, auto& out) {
    if (is_missing(labels[v]) || is_error_value(labels[v])) out.push_back(static_cast<NodeId>(v));
  });
  if (!missing.empty()) {
    notes.push_back(absl::StrCat("Read ", excerpt(labels[missing[0]]),
                                 " as a node; if it stands for a missing value, remove its rows."));
  }
  if (const Buffer<Edge> twins = find_twins(pool, labels); !twins.empty()) {
    const Edge first = std::ranges::min(twins, {}, &Edge::u);
    notes.push_back(absl::StrCat("Found ", count_of(twins.size(), "pair"),
                                 " of labels that look alike but are two nodes, such as ",
                                 excerpt(labels[first.u]), " and ", excerpt(labels[first.v]), "."));
  }
  return notes;
}

std::optional<std::string> note_on_odd_values(Pool& pool, const Attribute& attribute) {
  HashSet<std::string_view> seen;
  Labels values;
  for (const std::string& value : attribute.values) {
    if (!value.empty() && !is_number(value) && seen.insert(value).second) values.push_back(value);
    if (2 * seen.size() > attribute.values.size()) return std::nullopt;  // They are names.
  }
  const Buffer<Edge> twins = find_twins(pool, values);
  if (twins.empty()) return std::nullopt;
  const Edge first = std::ranges::min(twins, {}, &Edge::u);
  return absl::StrCat("In the column ", excerpt(attribute.name), ", ", excerpt(values[first.u]),
                      " and ", excerpt(values[first.v]), " look alike but are two values.");
}

}  // namespace moses
