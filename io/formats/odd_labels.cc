#include "io/formats/odd_labels.h"

#include <cstdint>

#include "absl/hash/hash.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "graph/runtime/sort.h"
#include "io/message.h"
#include "io/text/lines.h"
#include "io/text/utf8.h"

namespace moses {
namespace {

constexpr std::size_t kGrain = 2048;

// Without what a reader's eye passes over: case, spaces, full-width forms, and an ending of .0.
std::string appearance(std::string_view label) {
  constexpr char32_t kFullWidthShift = 0xFEE0;
  if (label.ends_with(".0")) label.remove_suffix(2);
  if (label.ends_with('.')) label.remove_suffix(1);
  std::string plain;
  while (!label.empty()) {
    const Character next = first_character(label);
    label.remove_prefix(std::max<std::size_t>(next.size, 1));
    const char32_t c = next.code - (next.code > 0xFF00 && next.code < 0xFF5F ? kFullWidthShift : 0);
    const bool invisible = c <= ' ' || c == 0xA0 || c == 0x200B || c == 0x3000 || c == 0xFEFF;
    if (!invisible) append_character(plain, c < 0x80 ? absl::ascii_tolower(c) : c);
  }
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
  merge_sort(pool, hashed, [](const Hashed& a, const Hashed& b) { return a.hash < b.hash; });
  return pool.gather<Edge>(hashed.size(), Pool::kCheapGrain, [&](std::size_t i, auto& twins) {
    if (i > 0 && hashed[i].hash == hashed[i - 1].hash) {
      twins.push_back({hashed[i - 1].node, hashed[i].node});
    }
  });
}

}  // namespace

std::vector<std::string> notes_on_odd_labels(Pool& pool, const Labels& labels) {
  std::vector<std::string> notes;
  const auto missing = pool.gather<NodeId>(labels.size(), kGrain, [&](std::size_t v, auto& out) {
    if (is_one_of(labels[v], {"NA", "<NA>", "NaN", "nan", "NULL", "null", "None", "N/A", "n/a",
                              "#N/A", "\\N"})) {
      out.push_back(static_cast<NodeId>(v));
    }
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

}  // namespace moses
