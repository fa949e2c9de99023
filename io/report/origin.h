#pragma once

#include <optional>
#include <string>
#include <vector>

#include "moses/cover.h"

namespace moses {

// How a cover was made, as far as that is known. The page shows all of it as text.
struct Origin {
  struct Setting {
    std::string name;   // such as "seed"
    std::string value;  // such as "7"

    bool operator==(const Setting&) const = default;
  };

  std::string graph_name{};  // the page's title, such as the graph's file name
  std::string cover_name{};  // the file that the cover was read from, if any
  std::vector<Setting> settings{};
  StableIds ids{};  // what the page calls the communities
  std::optional<bool> beyond_chance{};
  std::optional<double> agreement{};  // between the runs of a consensus
};

}  // namespace moses
