#include "io/formats/delimited/number_pairs.h"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstring>
#include <utility>

#include "io/text/lines.h"
#include "moses/read.h"

namespace moses {
namespace {

constexpr std::ptrdiff_t kWindow = 64;
constexpr int kWord = 8;

bool take_canonical(const char*& at, const char* end, NodeId& number) {
  const char* const begin = at;
  std::uint64_t value = 0;
  for (; at != end && is_digit(*at); ++at) value = 10 * value + (*at - '0');
  number = static_cast<NodeId>(value);
  return at != begin && at - begin <= 10 && value <= kMaxNodes &&
         (*begin != '0' || at - begin == 1);
}

bool separates(char c, const PairRule& rule) {
  return c == rule.delimiter || (c == '\t' && rule.delimiter == ' ');
}

bool is_in_range(Edge e, const PairRule& rule) {
  return std::min(e.u, e.v) >= rule.least && std::max(e.u, e.v) <= rule.most;
}

// One row, byte by byte.
bool take_row(const char*& row, const char* end, const PairRule& rule, std::vector<Edge>& edges) {
  const char* at = row;
  Edge e{};
  if (!take_canonical(at, end, e.u) || at == end || !separates(*at, rule)) return false;
  if (!take_canonical(++at, end, e.v)) return false;
  if (at != end && *at == '\r') ++at;
  if (at == end || *at != '\n' || !is_in_range(e, rule)) return false;
  edges.push_back(e);
  row = at + 1;
  return true;
}

bool is_short_and_canonical(const char* digits, int count) {
  return count >= 1 && count <= kWord && (*digits != '0' || count == 1);
}

// Neighbouring digits are joined in pairs, then fours, then eights, with no branch on their count.
NodeId short_number(const char* digits, int count) {
  std::uint64_t word = 0;
  std::memcpy(&word, digits, kWord);
  if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
  word = (word & 0x0f0f0f0f0f0f0f0f) << (8 * (kWord - count));
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  return static_cast<NodeId>(word * 10000 + (word >> 32));
}

// The rows of short numbers in a window whose other bytes are marked. Returns their length.
int take_window(const char* window, std::uint64_t marks, const PairRule& rule,
                std::vector<Edge>& edges) {
  const auto next_mark = [&] {
    return std::countr_zero(std::exchange(marks, marks & (marks - 1)));
  };
  for (int row = 0;;) {
    const int middle = next_mark();
    const int last = next_mark();
    if (last == kWindow) return row;
    const int newline = window[last] == '\r' ? last + 1 : last;
    if (newline > last) next_mark();
    const char* const first = window + row;
    const char* const second = window + middle + 1;
    if (window[newline] != '\n' || !separates(window[middle], rule) ||
        !is_short_and_canonical(first, middle - row) ||
        !is_short_and_canonical(second, last - middle - 1)) {
      return row;
    }
    const Edge e = {short_number(first, middle - row), short_number(second, last - middle - 1)};
    if (!is_in_range(e, rule)) return row;
    edges.push_back(e);
    row = newline + 1;
  }
}

}  // namespace

std::optional<NodeId> canonical_number(std::string_view label) {
  const char* at = label.data();
  const char* const end = at + label.size();
  NodeId number = 0;
  return take_canonical(at, end, number) && at == end ? std::optional(number) : std::nullopt;
}

void take_number_pairs(std::string_view& text, const PairRule& rule, std::vector<Edge>& edges,
                       const Kernels& kernels) {
  const char* row = text.data();
  const char* const end = row + text.size();
  while (take_row(row, end, rule, edges)) {
    for (int taken = 1; taken > 0 && end - row >= kWindow + kWord; row += taken) {
      taken = take_window(row, kernels.mark_non_digits(row), rule, edges);
    }
  }
  text.remove_prefix(row - text.data());
}

}  // namespace moses
