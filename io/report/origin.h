#pragma once

#include <string>
#include <string_view>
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
};

// A file's name without its folders, which are no business of those who are sent the page.
std::string name_for_page(const std::string& path);

// What a JSON cover, ours or CDlib's, records of its making: its "algorithm", and the strings,
// numbers and truth values of its "params". Any other text records nothing.
std::vector<Origin::Setting> recorded_settings(std::string_view cover_text);

}  // namespace moses
