// A tracker under random batches, stops, saves and loads, against a plain model of it.
#include "engine/update/tracker.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <set>
#include <string>
#include <thread>

#include "engine/parallel/tuning.h"
#include "tests/engine/cliques.h"

namespace moses {
namespace {

using Names = std::pair<std::string, std::string>;
using NamedCommunities = std::map<std::uint64_t, std::set<std::string>>;

// The rule for batches, on labels and sets.
struct PlainGraph {
  std::vector<std::string> labels;
  std::map<Names, double> arcs;
  bool is_directed = false;

  void apply(const Batch& batch) {
    labels.insert(labels.end(), batch.new_labels.begin(), batch.new_labels.end());
    for (const auto [u, v] : batch.removed) {
      arcs.erase({labels[u], labels[v]});
      if (!is_directed) arcs.erase({labels[v], labels[u]});
    }
    std::set<std::string> leavers;
    for (const NodeId v : batch.removed_nodes) leavers.insert(labels[v]);
    std::erase_if(arcs, [&](const auto& arc) {
      return leavers.contains(arc.first.first) || leavers.contains(arc.first.second);
    });
    for (std::size_t i = 0; i < batch.added.size(); ++i) {
      const auto& [u, v] = std::tie(labels[batch.added[i].u], labels[batch.added[i].v]);
      const double weight = arcs[{u, v}] = batch.weights.empty() ? 1 : batch.weights[i];
      if (!is_directed || arcs.contains({v, u})) arcs[{v, u}] = weight;
      leavers.erase(u);
      leavers.erase(v);
    }
    if (batch.closes_gaps) std::erase_if(labels, [&](auto& v) { return leavers.contains(v); });
  }
};

PlainGraph plain_graph(const Tracker& tracker) {
  const auto& [graph, labels] = tracker.input();
  PlainGraph plain = {{}, {}, tracker.is_directed()};
  for (NodeId u = 0; u < graph.num_nodes(); ++u) {
    plain.labels.push_back(tracker.label_of(u));
    EXPECT_EQ(tracker.node_of(labels[u]), u);
    EXPECT_TRUE(std::ranges::equal(tracker.neighbors(u), graph.neighbors(u)));
    for (ArcId arc = graph.first_arc(u); arc < graph.first_arc(u + 1); ++arc) {
      if (tracker.has_edge(u, graph.head(arc)))
        plain.arcs[Names(labels[u], labels[graph.head(arc)])] = graph.weight(arc);
    }
  }
  return plain;
}

NamedCommunities named_communities(const Tracker& tracker) {
  NamedCommunities named;
  for (std::size_t q = 0; q < tracker.result().cover.size(); ++q) {
    for (const NodeId v : tracker.result().cover[q])
      named[tracker.result().ids[q]].insert(tracker.label_of(v));
  }
  return named;
}

// No pair of nodes is added twice, as other tests have the rule for repeats.
Batch random_batch(const Tracker& tracker, Random& random, int& names) {
  const NodeId nodes = tracker.num_nodes();
  const auto any = [&] { return static_cast<NodeId>(random.below(nodes)); };
  Batch batch = {.closes_gaps = random.below(2) == 0, .missing_ok = true};
  std::set<std::pair<NodeId, NodeId>> pairs;
  const auto add = [&](NodeId u, NodeId v) {
    if (u == v || !pairs.insert(std::minmax(u, v)).second) return;
    batch.added.push_back({u, v});
    if (tracker.input().graph.has_weights()) batch.weights.push_back(random.below(4));
  };
  const auto newcomer = [&] {
    batch.new_labels.push_back(std::to_string(names++));
    return nodes + batch.new_nodes++;
  };
  for (auto deeds = random.below(4); deeds > 0; --deeds) {
    const NodeId u = any();
    const std::vector<NodeId> row = tracker.neighbors(u);
    const std::uint64_t kind = random.below(7);
    if (kind == 0) add(u, any());
    if (kind == 1 || kind == 2) batch.removed_nodes.push_back(u);
    const NodeId twin = kind == 3 ? newcomer() : u;
    for (const NodeId v : row) {
      if (random.below(3) == 0) continue;
      if (kind == 2 || kind == 3 || kind == 4) add(twin, v);
      if (kind == 5) batch.removed.push_back(random.below(2) == 0 ? Edge{u, v} : Edge{v, u});
    }
    for (NodeId first = nodes + batch.new_nodes, i = 0; kind == 6 && i < 7; ++i) {
      for (NodeId v = newcomer(), w = first; w < v; ++w) add(w, v);
    }
  }
  return batch;
}

void expect_look_ups_as_the_result(const Tracker& tracker) {
  const Result& result = tracker.result();
  std::vector<std::map<std::uint64_t, double>> expected(tracker.num_nodes() + 1);
  for (std::size_t q = 0; q < result.cover.size(); ++q) {
    EXPECT_EQ(tracker.members(result.ids[q]), result.cover[q]);
    for (std::size_t i = 0; i < result.cover[q].size(); ++i)
      expected[result.cover[q][i]][result.ids[q]] = result.fit.strengths[q][i];
  }
  // After a window, the other models answer under parameters that the result fits anew.
  const bool is_exact = result.fit.model == Model::kMoses || !is_of_a_window(result);
  for (NodeId v = 0; v < expected.size(); v += 3) {
    const std::vector<Membership> found = tracker.communities_of(v);
    ASSERT_EQ(found.size(), expected[v].size());
    for (const auto [id, strength] : found) {
      ASSERT_TRUE(expected[v].contains(id));
      if (is_exact) {
        EXPECT_NEAR(strength, expected[v][id], 1e-3);
      }
    }
  }
}

void expect_changes_between(const NamedCommunities& before, const NamedCommunities& after,
                            const std::vector<CommunityChange>& changes) {
  using Kind = CommunityChange::Kind;
  std::set<std::uint64_t> listed;
  for (const auto [kind, id, other] : changes) {
    EXPECT_TRUE(listed.insert(id).second);
    EXPECT_EQ(before.contains(id), kind != Kind::kBorn && kind != Kind::kSplit);
    EXPECT_EQ(after.contains(id), kind != Kind::kEnded && kind != Kind::kMerged);
  }
  for (const auto& [some, others] : {std::tie(before, after), std::tie(after, before)}) {
    for (const auto& [id, members] : some)
      EXPECT_EQ(listed.contains(id), !others.contains(id) || others.at(id) != members) << id;
  }
}

class TrackerTest : public ::testing::TestWithParam<std::tuple<Model, bool>> {};

INSTANTIATE_TEST_SUITE_P(
    Models, TrackerTest,
    ::testing::Combine(::testing::Values(Model::kMoses, Model::kDegreeCorrected, Model::kGroups),
                       ::testing::Bool()));

TEST_P(TrackerTest, FollowsThePlainModel) {
  const auto [model, is_directed] = GetParam();
  Random random(is_directed ? 1 : 2);
  LabelledGraph input = {blocks(24, 9, 0.8, 0.005, random).graph, {}};
  if (is_directed) input.graph = weighted(input.graph, [](NodeId u, NodeId) { return 1 + u % 3; });
  int names = 0;
  while (input.labels.size() < input.graph.num_nodes())
    input.labels.push_back(std::to_string(names++));
  const Options options = {.threads = 1, .model = model};
  Tracker tracker = Tracker::start(input, options).value();
  if (is_directed) {
    const std::vector<Edge> arcs = edges_of(input.graph);
    ASSERT_EQ(tracker.set_directed(std::span(arcs).first(300)), absl::OkStatus());
  }
  Tracker reloaded = tracker;
  PlainGraph plain = plain_graph(tracker);
  Tuning tuning = tuning_for(Preset::kDefault, model);
  tuning.updates.few_edges = tuning.updates.shared_window = 0;
  tuning.updates.slight = 0.15;
  tuning.updates.stale_background = tuning.updates.widest_window = 1;
  Pool one(1);
  Pool many(3);

  int windows = 0;
  constexpr int kSteps = 30;
  for (int step = 0; step < kSteps && !HasFailure(); ++step) {
    SCOPED_TRACE(step);
    const Batch batch = random_batch(tracker, random, names);
    Options now = options;
    std::stop_source source;
    now.stop = source.get_token();
    if (random.below(5) == 0) source.request_stop();
    if (random.below(3) == 0) reloaded = Tracker::load(reloaded.save(), 1).value();
    const Tracker before = tracker;
    const std::string saved_before = before.save();
    const NodeId watched = batch.added.empty() ? 0 : batch.added.back().v;
    std::vector<std::vector<Membership>> seen;
    {
      const std::jthread reader([&](const std::stop_token& done) {
        while (!done.stop_requested() && seen.size() < 20)
          seen.push_back(tracker.communities_of(watched));
      });
      ASSERT_EQ(Tracking::update(many, tracker, batch, now, Twins::kRefused, &tuning),
                absl::OkStatus());
    }
    EXPECT_THAT(seen, ::testing::Each(::testing::AnyOf(before.communities_of(watched),
                                                       tracker.communities_of(watched))));
    now.verify = true;
    ASSERT_EQ(Tracking::update(one, reloaded, batch, now, Twins::kRefused, &tuning),
              absl::OkStatus());
    EXPECT_TRUE(reloaded.save() == tracker.save());
    EXPECT_TRUE(before.save() == saved_before);

    plain.apply(batch);
    const PlainGraph found = plain_graph(tracker);
    EXPECT_EQ(found.labels, plain.labels);
    EXPECT_TRUE(found.arcs == plain.arcs);
    const Result& result = tracker.result();
    EXPECT_TRUE(source.stop_requested() || result.backlog.nodes.empty());
    expect_look_ups_as_the_result(tracker);
    expect_changes_between(named_communities(before), named_communities(tracker), result.changes);
    if (model != Model::kDegreeCorrected) {  // whose fit depends on where it starts
      EXPECT_NEAR(result.fit.objective,
                  score(tracker.input().graph, result.cover, model, 1).value().objective, 1e-3);
    }
    windows += is_of_a_window(result) ? 1 : 0;
  }
  EXPECT_GT(windows, kSteps / 2);
  EXPECT_LT(windows, kSteps);
}

}  // namespace
}  // namespace moses
