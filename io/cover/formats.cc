#include "io/cover/formats.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "graph/columns.h"

namespace moses {

NodeView::NodeView(const CoverWriting& writing)
    : memberships_(writing.pool, writing.graph.num_nodes(), writing.cover) {
  const std::vector<std::size_t> starts = membership_starts(writing.cover);
  rows_.resize(memberships_.total());
  writing.pool.for_each(writing.cover.size(), kCommunitiesPerTask, [&](std::size_t q) {
    for (std::size_t i = 0; i < writing.cover[q].size(); ++i) {
      const NodeId v = writing.cover[q][i];
      const std::span<const std::uint32_t> own = memberships_[v];
      const std::size_t rank = std::ranges::lower_bound(own, q) - own.begin();
      rows_[first_slot(v) + rank] = starts[q] + i;
    }
  });
}

std::string beside(std::initializer_list<std::string_view> taken, const Column& column,
                   const std::string& name) {
  constexpr std::array kPrefixes = {"node_", "community_", "membership_"};
  return std::ranges::count(taken, name) == 0 ? name
                                              : kPrefixes[static_cast<int>(column.of)] + name;
}

void append_number(std::string& out, double value) {
  std::array<char, 32> digits{};
  out.append(digits.data(),
             std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 9).ptr);
}

}  // namespace moses
