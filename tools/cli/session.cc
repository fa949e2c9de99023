#include "tools/cli/session.h"

#include <algorithm>
#include <utility>

#include "absl/strings/cord.h"
#include "io/destination.h"

namespace moses::cli {
namespace {

constexpr const char* kUsageMark = "moses/usage";

}  // namespace

absl::Status usage_error(const std::string& message) {
  absl::Status status = absl::InvalidArgumentError(message);
  status.SetPayload(kUsageMark, absl::Cord());
  return status;
}

bool is_usage_error(const absl::Status& status) {
  return status.GetPayload(kUsageMark).has_value();
}

Session::Session(Request request)
    : inputs_(std::move(request.inputs)),
      console_(request.quiet),
      job_(std::move(request.settings),
           [this](const api::Note& note) { console_.note(note.text); }) {}

absl::StatusOr<OutputFile> Session::open_output(const std::string& path) {
  const std::string file = path == "-" ? "/dev/stdout" : path;
  const std::string name = path == "-" ? "standard output" : path;
  for (const std::string& input : inputs_) {
    if (same_file(file, input == "-" ? "/dev/stdin" : input)) {
      return absl::FailedPreconditionError("refusing to write to " + name +
                                           ": it is also an input; choose another output file");
    }
  }
  for (const std::string& output : outputs_) {
    if (same_file(file, output) || (file == output && file != "/dev/null")) {
      return usage_error("two outputs would go to " + name + "; give each a file of its own");
    }
  }
  absl::StatusOr<OutputFile> opened = OutputFile::open(path);
  if (!opened.ok()) return opened;
  outputs_.push_back(file);
  interrupts_.remove_on_exit(opened->temporary_path());
  return opened;
}

absl::Status Session::open_output(const std::string& path, std::optional<OutputFile>& file) {
  if (path.empty()) return absl::OkStatus();
  absl::StatusOr<OutputFile> opened = open_output(path);
  if (!opened.ok()) return opened.status();
  file = *std::move(opened);
  return absl::OkStatus();
}

void Session::allow_replacing(const std::string& input) {
  const auto found = std::ranges::find(inputs_, input);
  if (found != inputs_.end()) inputs_.erase(found);
}

bool Session::writes_to_standard_output() const {
  return std::ranges::count(outputs_, "/dev/stdout") > 0;
}

absl::Status Session::print(std::string_view text) {
  absl::StatusOr<OutputFile> out = open_output("-");
  if (!out.ok()) return out.status();
  console_.clear_progress();
  out->write(text);
  return out->commit();
}

}  // namespace moses::cli
