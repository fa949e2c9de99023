#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace moses {

// A figure for each node, for each community of a cover, or for each of its memberships. Files, the
// report, C and Python show any column without knowing what it is.
struct Column {
  enum class Of {
    kNodes,
    kCommunities,
    kMemberships,  // community by community, each in its members' order
  };
  using Reals = std::vector<double>;
  using Integers = std::vector<std::uint64_t>;
  using Texts = std::vector<std::string>;

  Of of;
  std::string name;  // in a table's header, such as "fitted_density"
  std::string key;   // where all its values stand together, as in JSON: "fitted_densities"
  std::variant<Reals, Integers, Texts> values;
  std::string meaning{};  // for the report, to follow "It is"
  int decimals = 0;       // that the report shows of a real: 1, 2, or 0 for three leading digits
};

// What is known of each node beforehand, such as its department. An empty value is a missing one.
struct Attribute {
  std::string name;
  std::vector<std::string> values;

  friend bool operator==(const Attribute&, const Attribute&) = default;
};

}  // namespace moses
