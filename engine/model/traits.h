// What the rest of the project needs to know of a model. It asks these, and never which model it
// has.
#pragma once

#include <vector>

#include "graph/options/names.h"
#include "moses/cover.h"

namespace moses {

struct ModelTraits {
  // Which search it takes: from a partition, or else from seeds, which both engines can do.
  bool starts_from_partition = false;
  // It walks whole rows, so ordering the nodes by degree would only cost it a copy of the arcs.
  bool keeps_order = false;
  bool reads_weights = false;  // those of the edges
  bool knows_degrees = false;
  // It fits a weight for each node. That takes every arc's way back and a third of the time, and
  // ends where its start leads it. So updates carry the parameters on, and trackers save them.
  bool fits_nodes = false;
  // Its loads are counts, and its fit follows from a census of them. A tracker keeps that exact.
  bool counts_loads = false;
};

constexpr ModelTraits traits_of(Model model) {
  ModelTraits traits;
  switch (model) {
    case Model::kMoses:
      traits = {.counts_loads = true};
      break;
    case Model::kDegreeCorrected:
      traits = {.knows_degrees = true, .fits_nodes = true};
      break;
    case Model::kGroups:
      traits = {.starts_from_partition = true, .keeps_order = true, .knows_degrees = true};
      break;
  }
  traits.reads_weights = reads_weights(model);  // which is public
  return traits;
}

inline std::vector<Model> models_with(bool ModelTraits::*trait) {
  std::vector<Model> models;
  for (const Named<Model>& named : kNames<Model>) {
    if (traits_of(named.value).*trait) models.push_back(named.value);
  }
  return models;
}

}  // namespace moses
