#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace moses {

// Where the bytes of an OutputFile go: a temporary file that takes the place of a regular one, or
// else the pipe, device or descriptor itself. Nothing is opened before the first write.
class Destination {
 public:
  explicit Destination(std::string path) : path_(std::move(path)) {}
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;
  ~Destination() { discard(); }

  // Works out what the path names, and whether it can be written. Call this first.
  absl::Status prepare();
  absl::Status write(std::string_view bytes);
  absl::Status commit();

  const std::string& path() const { return path_; }
  const std::string& temporary_path() const { return temporary_; }

 private:
  absl::Status open();
  absl::Status move_into_place();
  void discard();
  absl::Status failure(int error) const;

  std::string path_;       // as the user gave it
  std::string target_;     // after symbolic links
  std::string temporary_;  // empty if the target is written directly
  int inherited_ = -1;     // the open descriptor that the path names, if any
  int descriptor_ = -1;
  bool temporary_exists_ = false;
  bool is_terminal_ = false;  // which would obey the control characters in labels
};

// Whether writing to one path would destroy what the other holds: both name the same regular file,
// or the same file that is yet to be made.
bool same_file(const std::string& a, const std::string& b);

}  // namespace moses
