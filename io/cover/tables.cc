#include "io/cover/tables.h"

#include <algorithm>
#include <functional>
#include <iterator>
#include <string>
#include <utility>

#include "graph/columns.h"
#include "graph/levels.h"
#include "graph/measure/bridges.h"
#include "graph/measure/naming.h"
#include "graph/measure/statistics.h"
#include "io/cover/description.h"
#include "io/cover/formats.h"

namespace moses {
namespace {

constexpr std::size_t kCommunitiesPerBatch = 2048;

class TableMaker {
 public:
  TableMaker(Pool& pool, const LabelledGraph& input, const Cover& cover, const Fit& fit,
             const StableIds& ids, const Namer& namer)
      : pool_(pool),
        input_(input),
        cover_(cover),
        fit_(fit),
        ids_(ids),
        labels_(namer.labels_of(pool, cover, fit.strengths)) {}

  void make(CoverTable table, std::span<const Attribute> attributes, TakeRows take) const {
    if (table == CoverTable::kCommunities) return take(of_communities());
    if (table == CoverTable::kNodes) return take(of_nodes(attributes));
    const Memberships memberships(pool_, input_.graph.num_nodes(), cover_);
    for (std::size_t q = 0; q == 0 || q < cover_.size(); q += kCommunitiesPerBatch) {
      take(of_pairs(community_pairs(pool_, input_.graph, cover_, memberships, q,
                                    std::min(q + kCommunitiesPerBatch, cover_.size()))));
    }
  }

 private:
  // Appends a column of value(0), value(1) and so on.
  template <typename Values, typename Value>
  void add(std::vector<Column>& table, Column::Of of, const char* name, std::size_t rows,
           Value value) const {
    Values values(rows);
    pool_.for_each(rows, kNodesPerTask, [&](std::size_t i) { values[i] = value(i); });
    table.push_back({of, name, name, std::move(values)});
  }

  // Appends the fit's columns of that kind, under names that the table does not have of its own.
  void add_fitted(std::vector<Column>& table, Column::Of of,
                  std::initializer_list<std::string_view> own) const {
    for (Column& column : columns_of(fit_)) {
      const bool is_known = std::visit(std::ranges::size, column.values) ==
                            std::visit(std::ranges::size, table[0].values);
      if (column.of != of || !is_known) continue;
      column.name = beside(own, column, column.name);
      table.push_back(std::move(column));
    }
  }

  std::vector<Column> of_communities() const {
    constexpr Column::Of kOf = Column::Of::kCommunities;
    std::vector<Column> table;
    add<Column::Integers>(table, kOf, "community", cover_.size(),
                          [&](std::size_t q) { return ids_[q]; });
    std::ranges::move(columns_of(cover_statistics(pool_, input_.graph, cover_)),
                      std::back_inserter(table));
    add_fitted(table, kOf, {"community", "size", "edges", "density", "conductance", "label"});
    table.push_back(label_column(labels_));
    return table;
  }

  std::vector<Column> of_nodes(std::span<const Attribute> attributes) const {
    constexpr Column::Of kOf = Column::Of::kNodes;
    const NodeId nodes = input_.graph.num_nodes();
    const NodeView view(pool_, nodes, cover_);
    const Column::Reals strengths = strengths_of(fit_);
    const auto count = [&](NodeId v) { return view.communities(v).size(); };
    const auto main = [&](NodeId v) { return view.communities(v)[view.main(v, strengths)]; };
    std::vector<Column> table;
    add<Column::Texts>(table, kOf, "node", nodes, [&](NodeId v) { return input_.labels[v]; });
    add<Column::Integers>(table, kOf, "community", nodes,
                          [&](NodeId v) { return count(v) == 0 ? 0 : ids_[main(v)]; });
    add<Column::Texts>(table, kOf, "label", nodes,
                       [&](NodeId v) { return count(v) == 0 ? "" : labels_[main(v)]; });
    add<Column::Integers>(table, kOf, "memberships", nodes, count);
    table.push_back({kOf, "bridging", "bridging",
                     bridging(pool_, input_.graph, cover_.size(), view, strengths)});
    add_fitted(table, kOf, {"node", "community", "label", "memberships", "bridging"});
    std::ranges::move(attribute_columns(attributes, table), std::back_inserter(table));
    return table;
  }

  std::vector<Column> of_pairs(const Buffer<CommunityPair>& pairs) const {
    std::vector<Column> table;
    const auto column = [&]<typename Values>(const Values& /*type*/, const char* name, auto value) {
      add<Values>(table, Column::Of::kCommunities, name, pairs.size(),
                  [&](std::size_t i) { return std::invoke(value, pairs[i]); });
    };
    using Pair = const CommunityPair&;
    column(Column::Integers(), "community", [&](Pair pair) { return ids_[pair.first]; });
    column(Column::Integers(), "other", [&](Pair pair) { return ids_[pair.second]; });
    column(Column::Integers(), "shared", &CommunityPair::shared);
    column(Column::Integers(), "edges", &CommunityPair::edges);
    if (input_.graph.has_weights()) column(Column::Reals(), "weight", &CommunityPair::weight);
    column(Column::Texts(), "label", [&](Pair pair) { return labels_[pair.first]; });
    column(Column::Texts(), "other_label", [&](Pair pair) { return labels_[pair.second]; });
    return table;
  }

  Pool& pool_;
  const LabelledGraph& input_;
  const Cover& cover_;
  const Fit& fit_;
  const StableIds& ids_;
  std::vector<std::string> labels_;
};

}  // namespace

void make_table(Pool& pool, CoverTable table, const LabelledGraph& input, const Cover& cover,
                const WriteCoverOptions& options, TakeRows take) {
  const Fit none;
  TableMaker(pool, input, cover, options.fit != nullptr ? *options.fit : none, options.ids,
             Namer(pool, input.labels, options.attributes))
      .make(table, options.attributes, take);
}

void make_table(Pool& pool, CoverTable table, const LabelledGraph& input,
                std::span<const Level> levels, std::span<const Attribute> attributes,
                TakeRows take) {
  const Namer namer(pool, input.labels, attributes);
  // With no level, an empty one gives the columns their names.
  for (std::size_t l = 0; l == 0 || l < levels.size(); ++l) {
    const std::size_t count = levels.empty() ? 0 : 1;
    Level level = flattened(levels.subspan(l, count), Column::Of::kCommunities);
    level.fit.columns = level_columns(levels, l, l + count, Column::Of::kCommunities);
    const auto take_numbered = [&](std::vector<Column> rows) {
      for (Column& column : rows) {
        if (levels.empty()) std::visit([](auto& values) { values.clear(); }, column.values);
      }
      if (table != CoverTable::kCommunities) {
        const Column::Integers numbers(std::visit(std::ranges::size, rows[0].values), l + 1);
        rows.insert(rows.begin() + 2, {rows[0].of, "level", "level", numbers});
      }
      take(std::move(rows));
    };
    TableMaker(pool, input, level.cover, level.fit, level.ids, namer)
        .make(table, attributes, take_numbered);
  }
}

std::vector<Column> whole_table(Pool& pool, CoverTable table, const LabelledGraph& input,
                                const Cover& cover, const WriteCoverOptions& options) {
  std::vector<Column> all;
  make_table(pool, table, input, cover, options, [&](std::vector<Column> rows) {
    if (all.empty()) return void(all = std::move(rows));
    for (std::size_t c = 0; c < all.size(); ++c) {
      const auto append = [&]<typename Values>(Values& values) {
        std::ranges::move(std::get<Values>(rows[c].values), std::back_inserter(values));
      };
      std::visit(append, all[c].values);
    }
  });
  return all;
}

}  // namespace moses
