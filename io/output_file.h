#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "graph/runtime/pool.h"

namespace moses {

// A file that appears whole or not at all: it is written under another name, and renamed by
// commit(). Pipes, devices, /dev/stdout and "-" (standard output) are written directly. A name that
// ends in .gz, .bz2, .xz or .zst is compressed.
class OutputFile {
 public:
  // Checks that the file can be written, and leaves nothing on disk.
  static absl::StatusOr<OutputFile> open(const std::string& path);

  OutputFile(OutputFile&& other) noexcept;
  OutputFile& operator=(OutputFile&& other) noexcept;
  ~OutputFile();

  // After a failure these do nothing, and commit() reports it.
  void write(std::string_view bytes);

  // Writes what format(i, out) appends to `out`, for each i below n in order. Formats in parallel,
  // `grain` indices to a task, and holds only a bounded part of the text at a time.
  void write_each(Pool& pool, std::size_t n, std::size_t grain,
                  absl::FunctionRef<void(std::size_t, std::string&)> format);

  // The error is Cancelled if standard output's reader has left, as `head` does.
  absl::Status commit();

  const std::string& path() const;
  // What a process that exits without unwinding should remove. Empty if written directly.
  const std::string& temporary_path() const;

 private:
  class Writer;
  explicit OutputFile(std::unique_ptr<Writer> writer);

  std::unique_ptr<Writer> writer_;
};

// "cover.csv" for "cover.csv.gz".
std::string_view without_compression_suffix(std::string_view path);

}  // namespace moses
