// What the columns of a table in memory mean.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace moses::api {

// The columns that may hold the ends of the edges, the likeliest first.
std::vector<std::size_t> endpoint_columns(const std::vector<std::string>& names);

}  // namespace moses::api
