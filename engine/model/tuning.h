// How closely the models fit their parameters. Unlike the constants of a search, these decide the
// last digits of an objective, so no preset changes them.
#pragma once

namespace moses {

struct DegreeCorrectedFit {
  // While the search runs, a rate rises only as if its community had this many more gaps. A
  // clique's would grow without end, and then no node that lacks a single edge could ever join it.
  static constexpr double kSpareGaps = 0.5;
  static constexpr double kMaxSeedRate = 3;  // for the same reason

  // Each step goes to the peak of a lower bound on the objective, and so falls short of the
  // objective's own. Up to twice as far, the bound is still above its start.
  static constexpr double kWeightStretch = 1.8;  // an edge's two ends share it, and so step half
  static constexpr double kRateStretch = 1.7;

  // A fit ends after so many steps, or at one that gains less than so many nats an edge.
  struct End {
    double steps;
    double gain;
  };
  static constexpr End kBetweenRounds = {0.5, 5e-2};  // there is always one step
  static constexpr End kForResult = {50, 5e-4};
  // The last steps gain little, so only a graph of fewer edges gets them, in proportion.
  static constexpr double kLargeEdges = 1e6;
  static constexpr double kMostExtraSteps = 4;  // as a factor

  // For one community's rate. A Newton step this short leaves an error far below it.
  static constexpr double kRateTolerance = 0.1;
};

struct GroupsFit {
  // Steps share the edges out, until one gains less than so many nats an edge.
  static constexpr int kMostSteps = 50;
  static constexpr double kEnoughPerEdge = 1e-7;
  // Within a step, rounds solve for the rates and the background in turn.
  static constexpr int kMostRounds = 200;
  static constexpr double kTolerance = 1e-6;
};

}  // namespace moses
