// What the names of files say of their contents.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace moses {

// In lower case, and without folders or endings such as .tar.gz.
std::string plain_file_name(std::string_view path);
bool has_packed_name(std::string_view path);

// What follows the last dot, if there is one.
std::string_view extension_of(std::string_view name);

// Which of an archive's files is the graph. Downloads hold a readme and node data beside it.
absl::StatusOr<std::size_t> choose_member(std::span<const std::string> paths,
                                          std::string_view archive_name);
absl::StatusOr<std::size_t> choose_nodes_member(std::span<const std::string> paths);

}  // namespace moses
