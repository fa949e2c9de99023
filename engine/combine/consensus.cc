#include "engine/combine/consensus.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/combine/circles_chance.h"
#include "engine/combine/vote.h"
#include "engine/fitted/covers.h"
#include "engine/model/traits.h"
#include "graph/columns.h"
#include "graph/measure/compare.h"

namespace moses {
namespace {

// It is rounded, since the C library's logarithms are in it.
absl::StatusOr<double> agreement_of(Pool& pool, const std::vector<Cover>& covers) {
  double sum = 0;
  for (std::size_t run = 1; run < covers.size(); ++run) {
    const absl::StatusOr<Comparison> alike =
        compare(pool, covers[run - 1], covers[run], Omega::kLeftOut);
    if (!alike.ok()) return alike.status();
    sum += alike->nmi_max;
  }
  return std::round(sum / static_cast<double>(covers.size() - 1) * 1e9) / 1e9;
}

Cover sure_ones(std::vector<Nominee> nominees, double least) {
  Cover cover;
  for (Nominee& nominee : nominees) {
    if (!nominee.is_echo && nominee.confidence >= least)
      cover.push_back(std::move(nominee.members));
  }
  return cover;
}

// If the vote gave too few, the runs' own communities make up the rest.
absl::StatusOr<Cover> surest_ones(std::vector<Nominee> nominees, const Ballots& ballots,
                                  std::size_t count) {
  std::ranges::stable_sort(nominees, {}, [](const Nominee& nominee) {
    return std::pair(nominee.is_echo, -nominee.confidence);
  });
  std::set<Community> kept;
  for (Nominee& nominee : nominees) {
    if (kept.size() < count) kept.insert(std::move(nominee.members));
  }
  for (Ballots::Id id = 0; id < ballots.size() && kept.size() < count; ++id) {
    if (ballots[id].size() > 1) kept.insert(ballots[id]);
  }
  if (kept.size() == count) return Cover(kept.begin(), kept.end());
  return absl::InvalidArgumentError(absl::StrCat(
      "cannot give ", count, " communities: the covers hold only ", kept.size(), " distinct ones"));
}

// Of the final cover, to which assigning every node may have added.
void add_confidences(Pool& pool, const SearchGraph& graph, Ballots& ballots, Result& result) {
  const std::vector<std::size_t> starts = membership_starts(result.cover);
  Column::Reals of_communities(result.cover.size());
  Column::Reals of_members(starts.back());
  pool.for_each(result.cover.size(), 16, [&](std::size_t q, int worker) {
    Community members = result.cover[q];
    for (NodeId& v : members) v = graph.internal(v);
    Community sorted = members;
    std::ranges::sort(sorted);
    const std::vector<Ballots::Copy> copies = ballots.best_of(ballots.copies_of(sorted, worker));
    of_communities[q] = static_cast<double>(copies.size()) / static_cast<double>(ballots.runs());
    std::ranges::copy(shares_of(ballots, copies, members), &of_members[starts[q]]);
  });
  result.fit.columns = confidence_columns(std::move(of_communities), std::move(of_members));
}

absl::StatusOr<Cover> elect(Pool& pool, const SearchGraph& graph, Ballots& ballots,
                            const Options& options) {
  std::vector<Nominee> nominees = vote(pool, graph, ballots);
  if (options.count) return surest_ones(std::move(nominees), ballots, *options.count);
  return sure_ones(std::move(nominees), options.min_confidence.value_or(kUsualConfidence));
}

}  // namespace

absl::StatusOr<Result> combine(Pool& pool, const Graph& graph, const Fitted::Layout& layout,
                               Runs runs, const Options& options, const Tuning& tuning) {
  pool.ledger().enter("vote");
  const std::size_t count = runs.covers.size();
  std::optional<double> agreement;
  std::vector<Cover> covers;
  for (const Cover& cover : count > 0 ? std::span(runs.covers) : std::span(&runs.unfinished, 1)) {
    absl::StatusOr<Cover> inner = to_search_graph(pool, *layout, cover);
    if (!inner.ok()) return inner.status();
    covers.push_back(*std::move(inner));
  }
  if (count > 1) {
    const absl::StatusOr<double> mean = agreement_of(pool, runs.covers);
    if (!mean.ok()) return mean.status();
    agreement = *mean;
  }
  runs.covers = {};
  Cover first = covers[0];
  Ballots ballots(pool, layout->num_nodes(), std::move(covers), tuning.runs.hub_memberships);
  absl::StatusOr<Cover> elected = count > 0 ? elect(pool, *layout, ballots, options) : first;
  if (!elected.ok()) return elected.status();

  absl::StatusOr<Result> result =
      Fitted::result_of(pool, Fitted::settle(pool, layout, *std::move(elected), options, tuning));
  if (!result.ok()) return result;
  pool.ledger().enter("vote");
  if (count > 0) add_confidences(pool, *layout, ballots, *result);
  result->outcome = runs.outcome;
  result->runs = count;
  result->agreement = agreement;
  if (runs.outcome != Outcome::kFinished) return result;

  pool.ledger().enter("chance");
  if (traits_of(options.model).starts_from_partition && !result->cover.empty()) {
    result->beyond_chance = Fitted::verdict_on(pool, layout, std::move(first), options, tuning);
    return result;
  }
  const absl::StatusOr<bool> verdict =
      are_beyond_chance(pool, graph, result->cover, tuning.chance, /*may_fit=*/true);
  if (!verdict.ok()) return verdict.status();
  result->beyond_chance = *verdict;
  return result;
}

}  // namespace moses
