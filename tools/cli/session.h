#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "graph/runtime/arena.h"
#include "io/output_file.h"
#include "tools/api/job.h"
#include "tools/cli/console.h"
#include "tools/cli/interrupts.h"

namespace moses::cli {

// What all commands take from the command line.
struct Request {
  api::Settings settings;
  bool quiet = false;
  std::vector<std::string> inputs;
};

// A mistake in the command line, which ends in exit status 2. Other errors end in 1.
absl::Status usage_error(const std::string& message);
bool is_usage_error(const absl::Status& status);

// What a running command works with. The job's notes go to the console.
class Session {
 public:
  explicit Session(Request request);

  api::Job& job() { return job_; }
  Console& console() { return console_; }
  Interrupts& interrupts() { return interrupts_; }

  // Open outputs before any long work, so that a bad path fails early. Refuses a file that is an
  // input or another output. "-" is standard output.
  absl::StatusOr<OutputFile> open_output(const std::string& path);

  // Opens `file`, unless the path is empty.
  absl::Status open_output(const std::string& path, std::optional<OutputFile>& file);

  // Lets outputs that are opened from now on replace this input.
  void allow_replacing(const std::string& input);

  bool writes_to_standard_output() const;

  // Writes to standard output.
  absl::Status print(std::string_view text);

 private:
  std::vector<std::string> inputs_;
  std::vector<std::string> outputs_;
  Interrupts interrupts_;
  Console console_;
  api::Job job_;
};

}  // namespace moses::cli
