#pragma once

#include "absl/status/statusor.h"
#include "moses/cover.h"

namespace moses {

// How alike two covers are, over the nodes that either names. Each measure is symmetric, and 1 for
// equal covers. All are 0 if just one cover has no community. A community of all nodes has no
// entropy, so the NMIs count it as matched only by its equal.
struct Comparison {
  double nmi_lfk = 0;  // normalised mutual information of Lancichinetti, Fortunato and Kertesz
  double nmi_max = 0;  // that of McDaid, Greene and Hurley, which does not flatter a partial cover
  double omega = 0;    // agreement on how many communities each pair shares, above chance
  double f1 = 0;       // each community's best F1 score in the other cover, averaged both ways
};

// Members may be in any order, but not repeated within a community. Empty communities do not count.
// Zero threads means all that the process may use.
absl::StatusOr<Comparison> compare(const Cover& first, const Cover& second, int threads = 0);

}  // namespace moses
