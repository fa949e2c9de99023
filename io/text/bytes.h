#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "graph/runtime/pool.h"

namespace moses {

// A file's contents: mapped, read into pages of their own, or borrowed from the caller.
class Bytes {
 public:
  Bytes() = default;
  static Bytes borrow(std::string_view bytes);
  static absl::StatusOr<Bytes> copy(std::string_view bytes);

  // The path "-" is standard input. A regular file is mapped if `may_map`: see ReadOptions.
  static absl::StatusOr<Bytes> open(Pool& pool, const std::string& path, bool may_map = false);

  // Calls fill(at, room) until it writes nothing. It returns how much it wrote.
  using Fill = absl::FunctionRef<absl::StatusOr<std::size_t>(char*, std::size_t)>;
  static absl::StatusOr<Bytes> collect(Fill fill);

  std::string_view view() const { return view_; }
  void keep_only(std::string_view part) { view_ = part; }

  // Takes a part of a large mapped file out of memory. It can still be read.
  void evict(std::string_view part) const;

 private:
  struct Unmap {
    std::size_t size;
    void operator()(char* pages) const;
  };

  static absl::StatusOr<Bytes> read_whole(Pool& pool, int file, std::size_t size);

  std::unique_ptr<char, Unmap> pages_;
  std::string_view view_;
  bool file_backed_ = false;
};

}  // namespace moses
