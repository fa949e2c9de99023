// Covers to files and back. docs/output.md describes the formats.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "moses/cover.h"
#include "moses/labels.h"
#include "moses/levels.h"

namespace moses {

enum class CoverFormat { kPlain, kTsv, kCsv, kJson, kGraphml, kGexf };

// One fact about how a cover was made, such as its seed.
struct Parameter {
  std::string name;
  std::variant<std::string, std::uint64_t, double> value;
};

struct WriteCoverOptions {
  std::optional<CoverFormat> format{};  // by default from the file's extension, or else plain
  const Fit* fit = nullptr;             // the cover's fit, for its columns
  std::vector<Parameter> parameters{};  // recorded in JSON, after the version and the model
  int threads = 0;                      // zero: all that the process may use
  StableIds ids{};                      // what the file calls the communities
  // As in a Result. JSON records them.
  std::optional<bool> beyond_chance{};
  std::optional<double> agreement{};
  // Of the nodes. If there are any, all formats but plain have them, and the communities' labels.
  std::span<const Attribute> attributes{};
  Backlog backlog{};  // As in a Result. JSON records it.
};

// Replaces the file whole, or leaves it as it was. "-" is standard output, and a name that ends in
// .gz, .bz2, .xz or .zst is compressed. Returns notes for the user on labels that had to change.
absl::StatusOr<std::vector<std::string>> write_cover(const std::string& path,
                                                     const LabelledGraph& input, const Cover& cover,
                                                     const WriteCoverOptions& options = {});

// The same for a hierarchy, as JSON or, if the name or the options ask for it, as a table. Of the
// options it takes the format, the parameters, the threads and the attributes.
absl::StatusOr<std::vector<std::string>> write_levels(const std::string& path,
                                                      const LabelledGraph& input,
                                                      std::span<const Level> levels,
                                                      const WriteCoverOptions& options = {});

// A table has a row for each of these. It always has the communities' labels.
enum class CoverTable {
  kCommunities,
  kNodes,  // with its main community, how many it has, and how much it bridges them
  kPairs,  // of communities, with their shared members and the edges between
};

// Its columns, in order. Of the options it takes the fit, the ids, the attributes and the threads.
absl::StatusOr<std::vector<Column>> cover_table(CoverTable table, const LabelledGraph& input,
                                                const Cover& cover,
                                                const WriteCoverOptions& options = {});

// Writes it as CSV or JSON if the file's name says so, and otherwise as TSV.
absl::StatusOr<std::vector<std::string>> write_table(const std::string& path, CoverTable table,
                                                     const LabelledGraph& input, const Cover& cover,
                                                     const WriteCoverOptions& options = {});

enum class CoverLayout {
  kPlain,  // a community on each line
  kTable,  // a node and its community on each line
  kJson,
  kNamed,  // a community's name and then its members on each line
};

struct ReadCoverOptions {
  std::optional<CoverLayout> layout{};     // by default from the content
  std::string layout_flag = "the layout";  // what messages call that option
  std::string encoding{};                  // of a file that is not UTF-8; by default detected
  std::optional<std::size_t> level{};      // of a hierarchy, from 1; any other cover ignores it
  Labels vertex_numbers{};                 // those of the graph's InputInfo
};

struct CoverFile {
  Cover cover;                     // in the file's order; members ascending, and not repeated
  std::vector<std::string> notes;  // for the user: what was assumed or dropped
  // Those of a JSON cover. If it has some that do not fit, there are none, and the fault says why.
  StableIds ids{};
  std::string id_fault{};
  // Those of a table, if its communities are all named by numbers that can be ids.
  StableIds table_ids{};
  // What a JSON cover, ours or CDlib's, records of its making: its "algorithm", and the strings,
  // numbers and truth values of its "params". All are given as text.
  std::vector<Parameter> parameters{};
  // How sure a JSON cover says it is. The columns are the confidences of a consensus.
  std::vector<Column> columns{};
  std::optional<bool> beyond_chance{};
  std::optional<double> agreement{};
  Backlog backlog{};  // of a JSON cover

  // Those that an update goes on with.
  const StableIds& lasting_ids() const { return table_ids.values.empty() ? ids : table_ids; }
};

// Reads a cover of the nodes that `labels` names. Any other label is an error. The file may be
// compressed, and "-" is standard input.
absl::StatusOr<CoverFile> read_cover(const std::string& path, const Labels& labels,
                                     const ReadCoverOptions& options = {});

// The same, but other labels are appended to `labels`. To compare covers without their graph, read
// both with the same labels, starting from none.
absl::StatusOr<CoverFile> read_cover_adding_labels(const std::string& path, Labels& labels,
                                                   const ReadCoverOptions& options = {});

}  // namespace moses
