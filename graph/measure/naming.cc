#include "graph/measure/naming.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "graph/runtime/tally.h"

namespace moses {
namespace {

constexpr std::size_t kNamingMembers = 3;

double log_binomial(double n, double k) {
  int sign = 0;  // std::lgamma keeps it in a global.
  return ::lgamma_r(n + 1, &sign) - ::lgamma_r(k + 1, &sign) - ::lgamma_r(n - k + 1, &sign);
}

bool holds_names(const Attribute& attribute) {
  return std::ranges::any_of(
      std::initializer_list<const char*>{"name", "label", "full name", "full_name"},
      [&](const char* name) { return absl::EqualsIgnoreCase(attribute.name, name); });
}

// With a single member, no value would be a pattern.
bool is_testable(NodeId nodes) { return nodes > 1; }

bool is_in_excess(NodeId hits, std::size_t size, NodeId drawn, NodeId marked, NodeId population) {
  if (drawn == population) return false;
  const double outside = static_cast<double>(marked - hits) / (population - drawn);
  return hits - outside * drawn >= kLeastExcess * static_cast<double>(size);
}

}  // namespace

double log_chance_of(NodeId hits, NodeId drawn, NodeId marked, NodeId population) {
  const double others = population - marked;
  // The terms fall from the first on, and are summed as multiples of it.
  double sum = 1;
  double term = 1;
  for (NodeId i = hits; i < std::min(drawn, marked) && term > 1e-17; ++i) {
    term *= (marked - i) / (i + 1.0) * (drawn - i) / (others - (drawn - i) + 1);
    sum += term;
  }
  return log_binomial(marked, hits) + log_binomial(others, drawn - hits) -
         log_binomial(population, drawn) + std::log(sum);
}

std::string shortened(std::string_view text, std::size_t most) {
  if (text.size() <= most) return std::string(text);
  while (most > 0 && (static_cast<unsigned char>(text[most]) & 0xC0) == 0x80) --most;
  return std::string(text.substr(0, most)) + "…";
}

struct Namer::Finding {
  double log_chance;
  std::size_t facet;
  std::uint32_t category;
  NodeId hits;

  friend auto operator<=>(const Finding&, const Finding&) = default;
};

Namer::Namer(Pool& pool, const Labels& labels, std::span<const Attribute> attributes)
    : labels_(labels), facets_(2 * attributes.size()) {
  const auto names = std::ranges::find_if(attributes, holds_names);
  if (names != attributes.end()) node_names_ = &*names;
  pool.for_each(attributes.size(), 1, [&](std::size_t a) {
    facets_[2 * a] = {&attributes[a], categories_by_value(attributes[a])};
    if (std::optional<Categories> ranges = categories_by_range(facets_[2 * a].categories))
      facets_[2 * a + 1] = {&attributes[a], *std::move(ranges)};
  });
  const auto tests_of = [](const Facet& facet) {
    return std::ranges::count_if(facet.categories.sizes, is_testable);
  };
  std::erase_if(facets_, [&](const Facet& facet) { return tests_of(facet) == 0; });
  for (const Facet& facet : facets_) tests_ += tests_of(facet);
}

std::vector<std::string> Namer::labels_of(Pool& pool, const Cover& cover,
                                          std::span<const std::vector<double>> strengths) const {
  // Bonferroni's correction holds however the communities overlap.
  const double log_bound =
      std::log(kFalseLabelChance) - std::log(static_cast<double>(tests_ * cover.size()));
  std::vector<std::string> names(cover.size());
  PerWorker<Tally<NodeId>> tallies(pool);
  pool.for_each(cover.size(), 1 + cover.size() / 4096, [&](std::size_t q, int worker) {
    const Community& members = cover[q];
    Tally<NodeId>& tally = tallies[worker];
    std::vector<Finding> findings;
    for (std::size_t f = 0; f < facets_.size(); ++f) {
      const Categories& categories = facets_[f].categories;
      tally.make_room(categories.sizes.size());
      NodeId drawn = 0;
      for (const NodeId v : members) {
        if (categories.of[v] == Categories::kNone) continue;
        tally.add(categories.of[v], 1);
        ++drawn;
      }
      tally.drain([&](std::uint32_t category, NodeId hits) {
        const NodeId marked = categories.sizes[category];
        if (!is_testable(hits) ||
            !is_in_excess(hits, members.size(), drawn, marked, categories.population))
          return;
        const double log_chance = log_chance_of(hits, drawn, marked, categories.population);
        if (log_chance <= log_bound) findings.push_back({log_chance, f, category, hits});
      });
    }
    names[q] = !findings.empty()   ? by_values(std::move(findings), members.size())
               : strengths.empty() ? by_members(members, {})
                                   : by_members(members, strengths[q]);
  });
  return names;
}

std::string Namer::by_values(std::vector<Finding> findings, std::size_t size) const {
  const auto text_of = [&](const Finding& finding) {
    const Facet& facet = facets_[finding.facet];
    const std::size_t percent = (200 * std::size_t{finding.hits} + size) / (2 * size);
    return absl::StrCat(shortened(facet.attribute->name, kMostLabelPartBytes), " ",
                        shortened(facet.categories.names[finding.category], kMostLabelPartBytes),
                        " (", std::min<std::size_t>(percent, finding.hits < size ? 99 : 100), "%)");
  };
  std::ranges::sort(findings, std::less());
  const Finding& first = findings[0];
  // A value beside its own range would say the same twice.
  const auto second = std::find_if(findings.begin() + 1, findings.end(), [&](const Finding& other) {
    return other.facet == first.facet ||
           facets_[other.facet].attribute != facets_[first.facet].attribute;
  });
  return second == findings.end() ? text_of(first) : text_of(first) + ", " + text_of(*second);
}

std::string Namer::by_members(const Community& members, std::span<const double> strengths) const {
  std::vector<std::size_t> places(members.size());
  std::iota(places.begin(), places.end(), 0);
  const std::size_t named = std::min(members.size(), kNamingMembers);
  std::ranges::partial_sort(
      places, places.begin() + static_cast<std::ptrdiff_t>(named), {},
      [&](std::size_t i) { return std::pair(strengths.empty() ? 0 : -strengths[i], members[i]); });
  std::string label;
  for (std::size_t i = 0; i < named; ++i) {
    const NodeId v = members[places[i]];
    const bool has_name = node_names_ != nullptr && !node_names_->values[v].empty();
    absl::StrAppend(&label, i == 0 ? "" : ", ",
                    shortened(has_name ? node_names_->values[v] : labels_[v], kMostLabelPartBytes));
  }
  if (named < members.size()) absl::StrAppend(&label, " and ", members.size() - named, " more");
  return label;
}

}  // namespace moses
