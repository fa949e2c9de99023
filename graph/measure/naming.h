// Names communities after the values that their members have far more often than chance would give.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph/measure/categories.h"
#include "graph/runtime/pool.h"
#include "moses/cover.h"
#include "moses/labels.h"

namespace moses {

// The chance that attributes which were dealt at random name any community of a cover.
inline constexpr double kFalseLabelChance = 0.05;
// A value's share of the members, less its share of the other nodes. In a large community even a
// trifle is beyond chance.
inline constexpr double kLeastExcess = 0.1;
inline constexpr std::size_t kMostLabelPartBytes = 60;

// Fisher's exact test: the log of the chance that `drawn` of `population` nodes include `hits` or
// more of the `marked` ones. It needs at least as many hits as are expected.
double log_chance_of(NodeId hits, NodeId drawn, NodeId marked, NodeId population);

// At most so many bytes of whole characters, and then an ellipsis.
std::string shortened(std::string_view text, std::size_t most);

// It borrows the labels and the attributes.
class Namer {
 public:
  Namer(Pool& pool, const Labels& labels, std::span<const Attribute> attributes);

  // For each community, such as "dormitory 169 (82%), year 2008 (40%)", or else "Ann, Bo, Cy and 4
  // more". `strengths` are a fit's, or empty if all are equal.
  std::vector<std::string> labels_of(Pool& pool, const Cover& cover,
                                     std::span<const std::vector<double>> strengths) const;

 private:
  // An attribute's values, or their ranges.
  struct Facet {
    const Attribute* attribute;
    Categories categories;
  };
  struct Finding;

  std::string by_values(std::vector<Finding> findings, std::size_t size) const;
  std::string by_members(const Community& members, std::span<const double> strengths) const;

  const Labels& labels_;
  const Attribute* node_names_ = nullptr;
  std::vector<Facet> facets_;
  std::size_t tests_ = 0;  // for each community
};

}  // namespace moses
