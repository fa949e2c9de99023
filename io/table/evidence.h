#pragma once

namespace moses {

// How strongly a table's rows speak for one way to read them.
enum class Evidence {
  kNone,
  kPossible,  // but so is an edge list, so the user must say
  kClear,
  kCertain,  // no other table would look like this by chance
};

template <typename Layout>
struct Candidate {
  Evidence evidence = Evidence::kNone;
  Layout layout{};
};

}  // namespace moses
