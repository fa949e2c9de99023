// The constants that steer the two parallel searches, and the presets. They choose which proposals
// are made and when, never what one is worth, so tests may set them to anything.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>

#include "engine/model/score.h"
#include "engine/model/traits.h"
#include "moses/detect.h"

namespace moses {

// What a proposal cost, in arcs read.
using Work = ArcId;
inline constexpr Work kAnyWork = std::numeric_limits<Work>::max() / 2;
inline constexpr Work kWorkPerRow = 32;  // reaching a row misses the cache
inline constexpr Work kWorkPerEdge = 8;  // tuning a node passes over its row many times

// What a pass must gain to go on, in shares of what the cover explains.
struct Price {
  double per_pass = 0;  // for reading as many arcs as the graph has
  double credit = 0;    // how far it may fall behind that, as gains come in lumps
};

struct Tuning {
  // --- The seeded search. The other one tunes nodes in the same batches.

  // The first cover, from an empty one.
  struct Start {
    // Trial densities fall to about 0.05, below which a seed cannot find its way.
    double first_density = 0.75;
    double first_bold_density = 0.99;  // cliques that share half their nodes part only here
    double density_step = 0.75;
    int densities = 10;
    double blind_density = 0.5;  // if no trial gains
    // A dense start breaks communities up. So down to a middling density a trial need only come
    // near the best one; below that it must be clearly better.
    double middling_density = 1.0 / 3;
    double near = 0.97;
    double better = 1.02;
    // A trial multiplies its seeds until their communities hold enough edges for a steady mean.
    std::size_t most_growth = 2;
    std::size_t first_seeds = 4;  // and no more, if they read as many arcs as the graph has
    std::size_t fewest_seeds = 16;
    std::size_t most_seeds = 4096;
    std::size_t edges_per_seed = 4;  // so that a small graph is not probed whole
    std::size_t enough_edges = 160'000;
    std::size_t lookahead = 4;  // cores are dense, and need less patience than later seeds
    bool fits_cores = true;     // with a step of the fit, or in a hurry
    // Cores swell at a share of the fitted density: this factor times its fall from the assumed
    // one. Below the bounds communities run together, and above them a loose one stays in pieces.
    double swelling = 0.8;
    double least_swelling = 0.3;
    double most_swelling = 0.45;
    // Start from the default preset's cover. More cores of one's own can be a worse start.
    bool follows_default = false;
  } start;

  // Further searches from an empty cover, the first of them with bolder starts.
  struct Restarts {
    ArcId affordable_edges = 1 << 14;  // in all restarts together: some milliseconds
    std::size_t most = 8;
    // A graph of any size gets a few if the first cover gains less than this share of the
    // objective.
    double next_to_nothing = 0.02;
    std::size_t fewest_if_nothing = 2;
    // The assumed background, as a share of the graph's density. A low one suits communities with
    // few edges between them, but lets seeds swallow those edges where there are more.
    std::array<double, 4> backgrounds = {1.0 / 4, 1.0 / 16, 1.0 / 2, 1.0 / 64};
    double nearly_all = 0.9;  // of the seeds must grow into cliques, for the boldest start of all
    // A bold start is given up if it lies further behind the best cover, in shares of its
    // objective.
    double most_behind = std::numeric_limits<double>::infinity();
    // A given cover must face a fresh search below this share of the density that seeds would start
    // at.
    double too_loose = 0.3;
  } restarts;

  struct Rounds {
    // The search ends when a round gains at most this share of what the cover explains.
    double tolerance = 0.02;
    // Among hubs, no round, revision or later batch of seeds begins after reading so many times the
    // graph's arcs, which keeps the time linear. Social graphs begin their last round after about
    // 100. Where degrees are even a round's cost is linear anyway, and deep overlap needs many.
    double most_passes = 200;
    double least_expansion = 0;  // it also ends when a round's new communities gain less than this
    // A seed costs some rows, so seeds in proportion to the nodes cost some passes over the graph.
    double seeds_per_node = 1.5;
    std::size_t fewest_seeds = 1024;  // a small graph can afford a seed at every edge
    std::size_t lookahead = 6;        // growth ends after so many losing steps in a row
    double tune_share = 0.1;          // of a node's neighbours must change before it is tuned again
    bool revises = true;              // whether to merge, split and regrow
    double revise_share = 0.3;  // of a community's members must change before it is revised again
    double few_pruned = 0.01;  // deleting this share of the communities barely moves the parameters
  } rounds;

  struct Prices {
    Price cores = {1.2e-3, 3e-4};
    Price expansion = {1.2e-3, 3e-4};
    Price revision = {8e-4, 3e-5};  // each class of sizes has its own credit
    // Tuning would make up for most of what the others leave, but nothing makes up for it.
    Price tuning = {6e-4, 1.5e-3};
    // Much of what swelling gains is lost in the next fit, and dense cores are best left alone.
    Price swelling = {2e-3, 3e-4};
  } prices;

  struct Economy {
    double least_credit = 20;  // nats, so that a cover that explains nothing yet never gives up
    // A graph with fewer arcs takes no time to speak of, so it asks less, in proportion.
    ArcId large_arcs = 1 << 20;
    double least_thrift = 1.0 / 8;
    double barren_passes = 8;  // seeds give up once they have read so much for no gain at all
    // A batch waits for its longest task. Where hubs lie on most edges, giants grow around them. So
    // a task ends at this share of the arcs, and leaves the rest to tuning.
    double longest_share = 1.0 / 16;
    Work least_longest = 1 << 19;
    Work first_tasks = 2;  // times as long, in the batch that finds the graph's core
  } economy;

  // Shaping one community.
  struct Growth {
    // The shortlist reaches so many nats below the toll: about what one more edge brings.
    float margin = 4;
    // A small community's prior asks more than any node can pay yet, so its bar starts at zero and
    // rises by so many nats a member.
    float ramp = 0.25;
    // A hub's row would cost more than all the rest. It has at least this degree, and this many
    // times that of the least starting node.
    ArcId hub_degree = 2048;
    ArcId hub_factor = 32;
    std::size_t cached_nodes = 1 << 16;  // a core's own cache holds the pulls of so many nodes
    // One step may add a node for so many members, if each gains this share of what the best does.
    std::size_t members_per_stride = 8;
    double near_best = 0.5;
    Score hope = to_score(10);  // what polishing may yet make up
    // These start from a community that is nearly right, so they need little patience.
    std::size_t regrow_lookahead = 3;
    std::size_t polish_lookahead = 2;
    // A new community is polished if its fitted rate is off by this factor.
    double rate_change = 1.5;
    int polish_passes = 4;  // it nearly always settles in two
  } growth;

  // Merging, splitting and regrowing.
  struct Revisions {
    Work reads_per_arc = 4;  // a community that would make too long a task is left to tuning
    std::size_t smallest_split = 6;      // two triangles
    int split_turns = 3;                 // in which the halves settle
    int seed_tries = 8;                  // members to search for an edge that nothing else explains
    std::size_t most_memberships = 256;  // a node in more says little of any two of them
    // A community is safe from a small shift of the parameters if its edges pay this share more
    // than it costs, and so many nats.
    double margin = 0.03;
    double least_margin = 1;
  } revisions;

  // Moving one node.
  struct Tally {
    // The memberships of a node's neighbours are tallied up to this budget, the lightest neighbours
    // first. Most social graphs stay within it. The rest are hubs, which bring in no community.
    std::size_t links_per_edge = 24;
    std::size_t spare_links = 64;
    // In deep overlap all neighbours are heavy, so half are tallied anyway, up to this many each.
    std::size_t hub_memberships = 256;
    float least_share = 1.0F / 3;  // of a toll must be promised by neighbours that are no hubs
    // Pricing so many communities in a row costs as much as one by its link.
    std::size_t communities_per_link = 4;
    // Beside hubs, so many communities are tried, and one more for so many edges.
    std::size_t fewest_tries = 4;
    std::size_t edges_per_try = 16;
    // Asking a neighbour whether it is in a community costs about so many steps of a scan.
    std::size_t steps_per_ask = 8;
    std::size_t few_hubs = 8;  // are asked sooner than a community's members arrive from memory
  } tally;

  // Larger batches feed more cores, but their proposals clash more and take more memory.
  struct Batches {
    std::size_t first_seeds = 16;   // the first seeds all find the same few communities
    std::size_t useful_seeds = 64;  // clashes never shrink a batch below a seed for each core
    std::size_t most_seeds = 1 << 18;
    std::size_t first_part = 16;  // a pass may gain nothing, so it begins with this part of a batch
    // Batches halve if they lose over this percentage of their proposals, and more than a few. They
    // double if they lose at most the other one, and some to spare.
    std::size_t crowded_percent = 50;
    std::size_t few_lost = 8;
    std::size_t calm_percent = 30;
    std::size_t spare_lost = 4;
    // Seeds in a dense core all grow into it, at great cost. So only the first few of a batch may
    // read more than this share of the arcs. They get more while their proposals do not clash.
    double giant_share = 1.0 / 32;
    Work least_giant = 1 << 16;
    std::size_t first_giants = 4;
    std::size_t fewest_giants = 2;
    std::size_t least_room = 1 << 20;  // edges in flight; a large graph has a 16th of its arcs
    std::size_t work_per_room = 1;     // a costlier batch is too coarse a sample to end a pass by
    std::size_t fewest_tunings = 16;   // batches in a sweep, so that most neighbours move apart
    std::size_t arcs_per_run = 512;    // a task tunes a run of nodes, whose rows lie together
    std::size_t runs_per_tuning = 2048;
    // To a sweep, a hub has so many runs' arcs, and fewer than so many like it would fill a batch.
    std::size_t least_hub_runs = 1;
    std::size_t hubs_per_tuning = 64;
    // The first revisions of a class of sizes are a sample, with a member for so many nodes.
    std::size_t nodes_per_first_member = 256;
    std::size_t useful_revisions = 8;  // of a class, however little room there is
    std::size_t most_revisions = 4096;
    // Each batch waits for its longest task, so a class that pays its way hurries through.
    std::size_t paying_growth = 4;
    std::size_t losing_growth = 2;

    std::size_t room(ArcId arcs) const { return std::max<std::size_t>(arcs / 16, least_room); }
  } batches;

  // --- The groups search.

  // Its start. Gains are in shares of what the partition explains.
  struct Partitions {
    // Starts go from modularity's usual resolution to ever higher ones, while the next gains.
    double step = 4;
    double tolerance = 0.01;
    // The edges in all starts together. The last that a large graph can afford is the finest.
    ArcId affordable_edges = 1 << 20;
    std::size_t fewest_starts = 3;
    // If even those are too many, a start is climbed only if it gains this share of the best.
    double hope = 0.9;
    // On a sparse graph, the first small parts hardly depend on the resolution. They are used again
    // while it charges them less than this share of their edges.
    double slight_charge = 0.1;
    // The finest of those only gives the climb small parts to begin with.
    double seeding_share = 0.25;  // of the finest resolution
    int seeding_sweeps = 2;
    // A small graph repeats each start with other seeds.
    ArcId repeated_edges = 1 << 12;
    std::size_t most_repeats = 3;
    double cycle_tolerance = 0.005;
    int most_cycles = 8;
    double sweep_tolerance = 4e-3;  // in nats for each edge
    int most_sweeps = 20;
    // A sweep has 2^this batches. Of each run of so many nodes, often neighbours, each takes one.
    int batch_bits = 4;
    // Neighbours seldom meet in a large level, and fewer batches read its arrays fewer times.
    NodeId large_level = 1 << 13;
    int large_batch_bits = 3;
    std::size_t arcs_per_task = 4096;
    // Towards a given count, the resolution rises by this factor until there are enough, and the
    // last step is halved so many times. Then a round makes this share of the merges still due.
    double count_step = 4;
    int count_halvings = 4;
    double usual_gain =
        8;  // nats that an edge seldom exceeds; it sets a high resolution's first start
    double merge_share = 0.25;
    // Overlaps add little, so they are tuned until a round gains less than this.
    double overlap_tolerance = 0.002;
    double few_pruned = 0;  // deleting less than this share of the communities starts no new round
    // The model's moves are costly to weigh. They try only the parts that have more than this
    // share of the weight of a node's heaviest link to one.
    float least_link = 0;
    // A cycle is taken to gain at most so many times what single nodes did in the one before.
    double next_cycle = std::numeric_limits<double>::infinity();

    constexpr bool is_large(ArcId edges) const { return affordable_edges < fewest_starts * edges; }
  } partitions;

  // Choosing among a node's few memberships.
  struct Choices {
    std::size_t hub_memberships = 256;  // a neighbour in more offers only a few of them, or none
    std::size_t most_tries = 8;
  } choices;

  // Telling communities from chance, by searching shuffled copies of the graph.
  struct Chance {
    double sure_evidence = 10;         // nats, from which no copy is needed
    ArcId affordable_edges = 1 << 15;  // in all copies together, but there is always one
    std::size_t most_copies = 19;      // noise beats them all one time in twenty
    double swaps_per_edge = 3;         // leave one edge in 400 where it was
    // A copy's gain varies by about the root of the edges. Fewer copies must be beaten by more.
    double margin = 2;
    // A plain search of circles may be judged by a degree-corrected fit up to so many edges, where
    // its restarts take far longer.
    ArcId fitted_edges = 1 << 13;
  } chance;

  // --- Both.

  bool hastens = true;  // whether a large graph takes the shortcuts of `hastened`

  // The searches of a consensus.
  struct Runs {
    // One gets another thread for every so many edges, which bounds their memory together.
    ArcId edges_per_thread = 1 << 21;
    std::size_t hub_memberships = 512;  // in each run, from which the vote spares a node
  } runs;

  // Mending a cover after the graph changed. A node's wear is the share of its edges that changed,
  // and a community's is the mean of its members'.
  struct Updates {
    // From this wear each is searched again, and below it with a chance in proportion. So many
    // small batches do as much as one large one.
    double node_wear = 0.03;
    double community_wear = 0.05;
    double doubtful_wear = 0.01;  // from which a community must show that it still pays
    double loose_wear = 0.25;     // from which a node may start a new community
    // What a member must gain by each flip after a slight change, so that communities last. A
    // larger change catches up on what this held back.
    Score inertia = to_score(1.5);
    double slight = 0.01;  // changing this share of the edges barely moves the parameters
    // A whole search competes in a graph of so few edges, or once this share of them has changed
    // since the last one.
    ArcId few_edges = 1 << 12;
    double upheaval = 0.25;
    double clearly_better = 0.002;  // in ratio
    double few_reverses = 0.003;    // changing this share of the edges takes few ways back
    // A tracker searches only a window, if its open nodes have at most this share of the arcs. It
    // goes over the whole graph again once the changes add up to more than a slight one, or to this
    // share of the edges in no community, on which a background that is not kept exact rests.
    double widest_window = 1.0 / 8;
    double stale_background = 0.25;
    ArcId shared_window = 1 << 14;  // arcs, from which a window is worth waking other threads
  } updates;

  // --- On top of whole searches.

  // Cutting and growing communities to given sizes.
  struct Bounds {
    // A search that leaves a part with more than this share of the members has only peeled.
    double largest_part = 0.9;
    std::size_t hub_degree = 256;  // a growing community sees only so many neighbours of a node
  } bounds;

  // The scales of a hierarchy.
  struct Levels {
    std::size_t smallest_split = 8;
    double finer_resolution = 2;  // for the second round of splits, or if the first level is chance
    double least_split = 0.05;  // of the memberships must be in split communities, for a new level
    // A union of groups is a level if the next merge is this much weaker, in the log of its ratio,
    // and the entropy of its sizes is so far from that of every other level.
    double least_gap = 0.2;
    double least_step = 0.3;
    double wide_step = 1;  // needs no gap, as those of a large graph are all narrow
    std::size_t most_merged = 5;
    double repeating = 0.95;  // circles that match another level with this F1 add nothing
  } levels;
};

// Estimates are rounded, so a gain below this may be none, and chasing it could go in circles.
inline constexpr Score kNoise = to_score(1e-3);

constexpr Tuning tuning_for(Preset preset, Model model) {
  Tuning tuning;
  // Its fits take a third of the time, so a sweep adds less to the whole.
  if (traits_of(model).fits_nodes) tuning.prices.tuning.per_pass /= 2;
  if (preset == Preset::kFast) {
    tuning.start.lookahead = tuning.rounds.lookahead = 3;
    tuning.start.least_swelling = tuning.start.most_swelling = 0.7;
    tuning.rounds.tolerance = 0.05;
    tuning.rounds.least_expansion = 0.02;
    tuning.rounds.revises = false;
    tuning.partitions.fewest_starts = 2;
    tuning.partitions.cycle_tolerance = tuning.partitions.overlap_tolerance = 0.05;
    tuning.partitions.sweep_tolerance = 0.02;
  } else if (preset == Preset::kStrong) {
    tuning.rounds.tolerance = 0.0005;
    tuning.start.follows_default = true;
    auto& [cores, expansion, revision, node_tuning, swelling] = tuning.prices;
    for (Price* price : {&cores, &expansion, &revision, &node_tuning, &swelling})
      price->per_pass /= 64;
    tuning.rounds.most_passes = std::numeric_limits<double>::infinity();
    tuning.economy.least_thrift = 1;
    tuning.economy.least_longest = kAnyWork / 4;
    tuning.hastens = false;
    tuning.restarts.affordable_edges = 1 << 17;
    tuning.rounds.seeds_per_node = 4;
    tuning.rounds.lookahead = 8;
    tuning.rounds.tune_share = tuning.rounds.revise_share = 0;
    tuning.partitions.affordable_edges = 1 << 24;
    tuning.partitions.repeated_edges = 1 << 21;
    tuning.partitions.cycle_tolerance = tuning.partitions.overlap_tolerance = 2e-4;
    tuning.partitions.sweep_tolerance = 1e-4;
  }
  return tuning;
}

// The seeded search's constants for a graph of so many arcs. A large one gives up a little of
// its fit for time.
constexpr Tuning hastened(Tuning tuning, ArcId arcs, bool is_very_skewed, bool rates_differ) {
  if (!tuning.hastens || arcs < tuning.economy.large_arcs) return tuning;
  tuning.start.lookahead = std::min<std::size_t>(tuning.start.lookahead, 2);
  tuning.start.most_growth = 8;
  tuning.start.most_seeds /= 4;
  tuning.start.enough_edges /= 4;
  tuning.start.swelling = 0.9;
  tuning.start.most_swelling = std::max(tuning.start.most_swelling, 0.55);
  tuning.rounds.lookahead = std::min<std::size_t>(tuning.rounds.lookahead, 4);
  tuning.rounds.most_passes *= 0.55;
  tuning.revisions.split_turns = 2;
  tuning.batches.fewest_tunings = 12;
  auto& [cores, expansion, revision, node_tuning, swelling] = tuning.prices;
  expansion.per_pass *= 4.0 / 3;
  node_tuning.credit /= 3;
  swelling.per_pass *= 1.5;
  // Later steps swallow the last cores, and where hubs lie on most edges, far more of them. But a
  // community with a rate of its own gains more from those steps, and from polishing.
  if (rates_differ) {
    cores.per_pass *= is_very_skewed ? 10.0 / 3 : 5.0 / 3;
    revision.per_pass *= 5.0 / 3;
    // Weights that are fitted to the cores would hold them together as they are.
    tuning.start.fits_cores = false;
    tuning.growth.rate_change = 3;
    tuning.growth.polish_passes = 1;
    tuning.restarts.most_behind = 0.02;
  } else {
    cores.per_pass *= is_very_skewed ? 40.0 / 3 : 2.5;
    revision.per_pass *= 2.5;
    tuning.growth.hope /= 10;
  }
  return tuning;
}

// The same for the groups search, on a graph of so many edges.
constexpr Tuning::Partitions hastened(const Tuning& tuning, ArcId edges) {
  Tuning::Partitions partitions = tuning.partitions;
  if (!tuning.hastens || !partitions.is_large(edges)) return partitions;
  partitions.sweep_tolerance *= 2.5;
  partitions.overlap_tolerance *= 2.5;
  partitions.few_pruned = 0.01;
  partitions.least_link = 0.25;
  partitions.next_cycle = 0.4;
  return partitions;
}

}  // namespace moses
