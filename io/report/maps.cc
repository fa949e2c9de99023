#include "io/report/maps.h"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

namespace moses::report {
namespace {

std::vector<std::uint32_t> largest_of(const Cover& cover, std::vector<std::uint32_t> communities) {
  std::ranges::stable_sort(communities, std::ranges::greater(),
                           [&](std::uint32_t q) { return cover[q].size(); });
  communities.resize(std::min(communities.size(), kMaxShapes));
  return communities;
}

// One pass over the graph serves maps of one level that share no community.
void link_maps(Pool& pool, const Graph& graph, const Cover& cover, std::span<Map> maps) {
  Cover mapped;
  std::vector<std::uint32_t> firsts;  // of each one's map, in `mapped`
  for (const Map& map : maps) {
    firsts.insert(firsts.end(), map.communities.size(), static_cast<std::uint32_t>(mapped.size()));
    for (const std::uint32_t q : map.communities) mapped.push_back(cover[q]);
  }
  std::vector<std::vector<Link>> links = closest_links(pool, graph, mapped, firsts, kLinksPerShape);
  std::size_t next = 0;
  for (Map& map : maps) {
    for (; map.links.size() < map.communities.size(); ++next) {
      for (Link& link : links[next]) link.to -= firsts[next];
      map.links.push_back(std::move(links[next]));
    }
  }
}

}  // namespace

std::vector<Map> plan_maps(Pool& pool, const Subject& subject) {
  std::vector<Map> maps;
  std::vector<std::pair<std::size_t, std::size_t>> order;  // the nodes that each shows, its place
  const auto plan = [&](std::size_t l, std::uint64_t parent, std::size_t nodes,
                        std::vector<std::uint32_t> communities) {
    order.emplace_back(nodes, maps.size());
    maps.push_back({l, parent, largest_of(subject.levels[l].cover, std::move(communities))});
  };
  for (std::size_t l = 0; l < subject.levels.size(); ++l) {
    const Cover& cover = subject.levels[l].cover;
    std::vector<std::uint32_t> all(cover.size());
    std::iota(all.begin(), all.end(), 0);
    plan(l, Level::kNoParent, subject.graph.num_nodes(), std::move(all));
    link_maps(pool, subject.graph, cover, std::span(maps).last(1));
    if (l == 0) continue;

    const ShownLevel& above = subject.levels[l - 1];
    const std::size_t first = maps.size();
    for (std::size_t q = 0; q < above.cover.size(); ++q) {
      if (!above.parts[q].empty()) plan(l, above.ids[q], above.cover[q].size(), above.parts[q]);
    }
    link_maps(pool, subject.graph, cover, std::span(maps).subspan(first));
  }
  std::ranges::stable_sort(order, std::ranges::greater(), [](auto pair) { return pair.first; });
  std::vector<Map> ordered;
  ordered.reserve(maps.size());
  for (const auto& [nodes, place] : order) ordered.push_back(std::move(maps[place]));
  return ordered;
}

void put_map(Bytes& out, const Subject& subject, const Map& map, std::size_t shapes) {
  double closest = 0;
  for (const std::vector<Link>& links : map.links) {
    if (!links.empty()) closest = std::max(closest, links.front().closeness);
  }
  const auto is_shown = [&](const Link& link) { return link.to < shapes; };
  put_count(out, map.parent);
  put_count(out, shapes);
  for (std::size_t i = 0; i < shapes; ++i) {
    put_count(out, subject.levels[map.level].ids[map.communities[i]]);
    put_count(out, std::ranges::count_if(map.links[i], is_shown));
    for (const Link& link : map.links[i]) {
      if (!is_shown(link)) continue;
      // Weights may be so large that their sums are infinite.
      const double share = link.closeness < closest ? link.closeness / closest : 1;
      put_count(out, link.to);
      put_count(out, 1 + static_cast<std::uint64_t>(126 * share));
    }
  }
}

}  // namespace moses::report
