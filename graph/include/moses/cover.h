#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "moses/column.h"
#include "moses/graph.h"

namespace moses {

using Community = std::vector<NodeId>;
using Cover = std::vector<Community>;

enum class Model {
  kMoses,            // one density for all communities, and no node degrees
  kDegreeCorrected,  // a density for each community and a weight for each node
  kGroups,           // few large communities, with degrees as given, and the edges' weights
};

// How the groups model takes the edges' weights.
enum class Weighting {
  kDamped,  // heavy edges count for less than their weight, so that no few of them decide
  kRaw,
};

constexpr bool reads_weights(Model model) { return model == Model::kGroups; }

// How well a cover explains a graph, at the model's best parameters. Values are in nats.
struct Fit {
  Model model = Model::kMoses;
  double objective = 0;  // log likelihood plus log prior: higher is better
  double ratio = 1;      // the objective over that of a random graph: lower is better
  double p_in = 0;       // if densities differ: the mean of `densities`, weighted by pairs
  double p_out = 0;

  // For each community, in the cover's order.
  std::vector<double> gains;                   // the objective lost without it
  std::vector<double> densities;               // the chance that it joins two members of weight 1
  std::vector<std::vector<double>> strengths;  // for each member, the objective lost without it

  std::vector<double> weights;  // for each node; empty under the MOSES model

  std::vector<Column> columns{};  // any further figures
};

// All that a fit says of nodes, communities and memberships: its own four lists, then its
// `columns`.
std::vector<Column> columns_of(const Fit& fit);

// The numbers by which a cover's communities are known from one update to the next.
struct StableIds {
  static constexpr std::uint64_t kLargest = (std::uint64_t{1} << 53) - 1;  // JSON keeps it exact

  std::vector<std::uint64_t>
      values{};            // in the cover's order; if there are none, 1, 2, 3 and so on
  std::uint64_t next = 0;  // all below it are used up, as are those up to the largest

  std::uint64_t operator[](std::size_t q) const { return values.empty() ? q + 1 : values[q]; }
  friend bool operator==(const StableIds&, const StableIds&) = default;
};

// What a search or an update has left for the next update.
struct Backlog {
  std::vector<NodeId> nodes{};  // ascending; a search was cut short before it saw to their changes
  double drift = 0;  // the share of the edges that changed since the last whole search, up to 1

  friend bool operator==(const Backlog&, const Backlog&) = default;
};

// One of a node's communities.
struct Membership {
  std::uint64_t id;
  double strength;
  friend bool operator==(const Membership&, const Membership&) = default;
};

// What an update did to one community.
struct CommunityChange {
  enum class Kind {
    kBorn,
    kEnded,
    kMerged,   // it ended, and most of its members went into `other`
    kSplit,    // it is new, and most of its members left `other`
    kChanged,  // it lives on, with other members
  };

  Kind kind;
  std::uint64_t id;
  std::uint64_t other = 0;
  friend auto operator<=>(const CommunityChange&, const CommunityChange&) = default;
};

}  // namespace moses
