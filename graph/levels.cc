#include "graph/levels.h"

#include <utility>

namespace moses {

std::vector<Column> level_columns(std::span<const Level> levels, std::size_t first, std::size_t end,
                                  Column::Of of) {
  Column::Integers numbers;
  Column::Integers parents;
  for (std::size_t i = first; i < end; ++i) {
    for (std::size_t q = 0; q < levels[i].cover.size(); ++q) {
      const std::size_t rows = of == Column::Of::kMemberships ? levels[i].cover[q].size() : 1;
      numbers.insert(numbers.end(), rows, i + 1);
      parents.insert(parents.end(), rows, levels[i].parents[q]);
    }
  }
  std::vector<Column> columns;
  columns.push_back(
      {of, "level", "level_numbers", std::move(numbers), "its level, from 1 for the coarsest"});
  columns.push_back({of, "parent", "parents", std::move(parents),
                     "the community of the level above that holds most of it, or 0"});
  return columns;
}

Level flattened(std::span<const Level> levels, Column::Of of) {
  const auto append = [](auto& all, const auto& some) {
    all.insert(all.end(), some.begin(), some.end());
  };
  Level all{};
  for (const Level& level : levels) {
    append(all.cover, level.cover);
    append(all.fit.gains, level.fit.gains);
    append(all.fit.densities, level.fit.densities);
    append(all.fit.strengths, level.fit.strengths);
    for (std::size_t q = 0; q < level.cover.size(); ++q) all.ids.values.push_back(level.ids[q]);
  }
  all.fit.columns = level_columns(levels, 0, levels.size(), of);
  return all;
}

}  // namespace moses
