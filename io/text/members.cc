#include "io/text/members.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "io/message.h"
#include "io/text/lines.h"

namespace moses {
namespace {

std::string lower_base_name(std::string_view path) {
  return absl::AsciiStrToLower(std::string(path.substr(path.find_last_of("/\\") + 1)));
}

std::string_view stem_of(std::string_view name) { return name.substr(0, name.rfind('.')); }

bool mentions(std::string_view name, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](auto word) { return name.find(word) != name.npos; });
}

// From the least likely to be the graph to the most.
enum class Role { kLitter, kDocument, kNodeData, kUnknown, kTable, kGraph };

Role role_of(std::string_view path) {
  const std::string name = plain_file_name(path);
  const std::string_view extension = extension_of(name);
  if (name.starts_with('.') || path.starts_with("__MACOSX/")) return Role::kLitter;
  if (name.starts_with("readme") || name.starts_with("meta.") ||
      is_one_of(stem_of(name), {"license", "licence", "copying", "citing", "citation"}) ||
      is_one_of(extension, {"html", "htm", "md", "pdf", "bib", "png", "jpg"})) {
    return Role::kDocument;
  }
  if (name.starts_with("ent.") || name.starts_with("rel.")) return Role::kNodeData;  // KONECT
  if (name.starts_with("out.") ||
      is_one_of(extension, {"edges", "edgelist", "el", "mtx", "graph", "metis", "net", "paj", "gml",
                            "graphml", "gexf", "sif", "tgf", "adjlist"})) {
    return Role::kGraph;
  }
  if (mentions(name, {"label", "feat", "attr", "prop"})) return Role::kNodeData;
  if (mentions(name, {"edge", "link"})) return Role::kGraph;
  if (mentions(name, {"node", "vertex", "vertices", "target"})) return Role::kNodeData;
  return is_one_of(extension, {"txt", "csv", "tsv", "xlsx"}) ? Role::kTable : Role::kUnknown;
}

}  // namespace

std::string plain_file_name(std::string_view path) {
  std::string name = lower_base_name(path);
  while (is_one_of(extension_of(name), {"gz", "bz2", "xz", "zst", "zstd", "zip", "tar", "tgz"})) {
    name.resize(stem_of(name).size());
  }
  return name;
}

bool has_packed_name(std::string_view path) {
  return plain_file_name(path) != lower_base_name(path);
}

std::string_view extension_of(std::string_view name) {
  return name.substr(std::min(stem_of(name).size() + 1, name.size()));
}

absl::StatusOr<std::size_t> choose_member(std::span<const std::string> paths,
                                          std::string_view archive_name) {
  if (std::ranges::any_of(paths, [](std::string_view path) {
        return is_one_of(path, {"[Content_Types].xml", "META-INF/manifest.xml"});
      })) {
    return absl::InvalidArgumentError(
        "this is a document, or a workbook that is not .xlsx; save the table as .xlsx or CSV");
  }
  if (paths.size() > 1 &&
      std::ranges::all_of(paths, [](std::string_view path) { return path.ends_with(".npy"); })) {
    return absl::InvalidArgumentError(
        "these are NumPy's arrays, which are not read; pass them to the Python package, or save a "
        "sparse matrix with scipy.io.mmwrite");
  }
  std::vector<Role> roles(paths.size());
  std::ranges::transform(paths, roles.begin(), role_of);
  const auto best = static_cast<std::size_t>(std::ranges::max_element(roles) - roles.begin());
  if (paths.empty() || roles[best] <= Role::kDocument) {
    return absl::InvalidArgumentError("the archive holds no graph");
  }

  // A table that is named after a graph file describes it, as karate.txt does karate.gml.
  const std::string stem(stem_of(plain_file_name(paths[best])));
  std::vector<std::size_t> rivals;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const bool other_table =
        roles[i] == Role::kTable && !plain_file_name(paths[i]).starts_with(stem);
    if (roles[i] == roles[best] || other_table) rivals.push_back(i);
  }
  // So do the files that extend the archive's own name, as x_coord.mtx does x.mtx in x.tar.gz.
  const auto only_describes = [&](std::size_t i) {
    const std::string name = plain_file_name(paths[i]);
    return name.starts_with(std::string(archive_name) + '_') && extension_of(name) == "mtx";
  };
  if (std::ranges::any_of(
          rivals, [&](auto i) { return stem_of(plain_file_name(paths[i])) == archive_name; })) {
    std::erase_if(rivals, only_describes);
  }
  if (rivals.size() == 1) return rivals.front();
  return absl::InvalidArgumentError(absl::StrCat(
      "the archive holds ", rivals.size(), " files that may be the graph, such as ",
      excerpt(paths[rivals[0]]), " and ", excerpt(paths[rivals[1]]), "; unpack the one you want"));
}

absl::StatusOr<std::size_t> choose_nodes_member(std::span<const std::string> paths) {
  for (const Role role : {Role::kNodeData, Role::kTable}) {
    const auto count = std::ranges::count(paths, role, role_of);
    if (count == 1) return std::ranges::find(paths, role, role_of) - paths.begin();
    if (count > 1) break;
  }
  if (paths.size() == 1) return 0;
  return absl::InvalidArgumentError(
      "it is not clear which of the archive's files is the table of nodes; unpack that one, or "
      "save it as .xlsx or CSV");
}

}  // namespace moses
