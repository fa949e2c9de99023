// The files that describe a cover, for the commands that find or score one.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "tools/cli/command.h"

namespace moses::cli {

inline constexpr const char* kWritingHeading = "Writing";

// An empty path asks for no file.
struct CoverOutputs {
  std::string cover;
  std::array<std::string, 3> tables;  // one for each CoverTable
};

// Returns the flag -o.
Flag add_cover_outputs(Command command, CoverOutputs& outputs, const std::string& cover_help);

// Runs every one of several writes, so that one failure loses one file only.
class Writes {
 public:
  explicit Writes(Console& console) : console_(console) {}

  void add(const absl::Status& status);

  // The last failure. Any before it are already on the console.
  const absl::Status& status() const { return status_; }

  // Whether standard output was closed early, as by `head`.
  bool reader_left() const { return reader_left_; }

 private:
  Console& console_;
  absl::Status status_;
  bool reader_left_ = false;
};

// The files of the tables that were asked for.
class TableFiles {
 public:
  absl::Status open(Session& session, const CoverOutputs& outputs);

  // Of an answer, or of levels.
  template <typename Found>
  void write(api::Job& job, const Found& found, Writes& writes) {
    for (std::size_t i = 0; i < files_.size(); ++i) {
      if (files_[i]) writes.add(job.write_table(*files_[i], found, static_cast<CoverTable>(i)));
    }
  }

 private:
  std::array<std::optional<OutputFile>, 3> files_;
};

}  // namespace moses::cli
