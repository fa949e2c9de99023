// What goes into a job and comes out of it.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "moses/hierarchy.h"
#include "moses/read.h"
#include "tools/api/record.h"

namespace moses {
struct PhaseRecord;
}  // namespace moses

namespace moses::api {

// A graph, and what is known of where it came from. Copies are cheap.
struct Input {
  std::shared_ptr<const LabelledGraph> labelled;
  InputInfo info{};
  std::string path{};
  Record record{};                                        // of how it was read
  std::shared_ptr<const std::vector<Attribute>> known{};  // of its nodes, if anything is

  const Graph& graph() const { return labelled->graph; }
  const Labels& labels() const { return labelled->labels; }
  std::span<const Attribute> attributes() const {
    return known != nullptr ? *known : std::span<const Attribute>();
  }
};

// A cover that a user brings.
struct StoredCover {
  Cover cover;
  StableIds ids{};
  std::string id_fault{};  // why those of its file could not be kept
  Record record{};
  std::string path{};
  // How sure it is, as in a CoverFile.
  std::vector<Column> columns{};
  std::optional<bool> beyond_chance{};
  std::optional<double> agreement{};
  Backlog backlog{};

  // What notes and records call it.
  std::string name() const;
};

// A cover of a graph with its fit. Copies are cheap.
struct Answer {
  Input input;  // as the model saw it
  std::shared_ptr<const Result> result;
  Record record;
  bool is_update = false;
  std::string cover_path{};  // if it was only scored
};

// All scales of a graph. Copies are cheap.
struct Levels {
  Input input;  // as the groups model saw it
  std::shared_ptr<const Hierarchy> hierarchy;
  Record record;
};

// `overlap` and `node_coverage` leave out the nodes that have no edge.
struct CoverFigures {
  double overlap = 0;
  double node_coverage = 0;
  double edge_coverage = 0;
  NodeId unassigned = 0;
};

// How a job has gone so far.
struct Log {
  int threads = 0;
  bool verify = false;
  std::vector<std::string> notes{};
  std::shared_ptr<const std::vector<PhaseRecord>> phases{};  // if any were timed
};

}  // namespace moses::api
