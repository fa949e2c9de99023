// The files that describe a cover, for the commands that find or score one.
#pragma once

#include <string>

#include "tools/cli/command.h"

namespace moses::cli {

inline constexpr const char* kWritingHeading = "Writing";

// An empty path asks for no file.
struct CoverOutputs {
  std::string cover;
  std::string communities;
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

}  // namespace moses::cli
