// The one place where files become text: unpacked, decoded to valid UTF-8, and without a byte-order
// mark. Line ends stay as they were.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "graph/runtime/pool.h"
#include "io/text/bytes.h"
#include "moses/read.h"

namespace moses {

// A workbook's cell that holds an error such as #REF!, or a formula without its result.
struct BadCell {
  std::string value;      // as it stands in the text
  std::string reference;  // such as B7
};

// Which table is meant, where a workbook or an archive holds several.
struct Sought {
  std::string sheet{};
  bool of_nodes = false;

  const char* sheet_flag() const { return of_nodes ? "--node-sheet" : "--sheet"; }
};

struct Text {
  Bytes bytes;
  std::string name;         // for messages: the path, or "standard input"
  std::string compression;  // outermost first; empty if none
  std::string member;       // the file that was read from an archive, or the sheet from a workbook
  std::string encoding;
  std::optional<char> delimiter;  // if the text was made from cells, as a workbook's is
  std::vector<std::string> notes;
  std::vector<BadCell> bad_cells;  // the first with each value

  std::string_view view() const { return bytes.view(); }

  // The member's or else the file's name, in lower case and without folders or an ending like .gz.
  std::string plain_name() const;

  // The line, counted from 1, on which a character of view() stands. Takes a pass over the text.
  std::size_t line_of(const char* at) const;

  // "NAME: CAUSE" and "NAME, line N: CAUSE", safe to print on a terminal.
  absl::Status named(const absl::Status& cause) const;
  absl::Status error(const std::string& cause) const;
  absl::Status error_on_line(std::size_t line, const std::string& cause) const;
  absl::Status error_at(const char* at, const std::string& cause) const {
    return error_on_line(line_of(at), cause);
  }
};

// The path "-" is standard input. Of the options, `encoding`, `sheet` and `map_file` count.
absl::StatusOr<Text> load_text(Pool& pool, const std::string& path,
                               const ReadOptions& options = {});

// The same for bytes in memory, which must outlive the text.
absl::StatusOr<Text> borrow_text(Pool& pool, std::string_view bytes, const std::string& name,
                                 const ReadOptions& options = {});

// A cover or a table of nodes that goes with a graph in that `encoding`. It may come from the same
// source, or be in UTF-8.
absl::StatusOr<Text> load_companion(Pool& pool, const std::string& path,
                                    const std::string& encoding, const Sought& sought = {});

}  // namespace moses
