#include "io/text/bytes.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <span>
#include <system_error>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "graph/runtime/limits.h"
#include "graph/runtime/pages.h"
#include "graph/runtime/system.h"

namespace moses {
namespace {

absl::Status last_error() {
  return {absl::ErrnoToStatusCode(errno), std::generic_category().message(errno)};
}

absl::Status no_memory() { return absl::ResourceExhaustedError("the text does not fit in memory"); }

// Linux grants more than it has, and would kill the process for an endless stream.
std::size_t half_of_memory() { return available_memory() / 2; }

}  // namespace

void Bytes::Unmap::operator()(char* pages) const { munmap(pages, size); }

Bytes Bytes::borrow(std::string_view bytes) {
  Bytes borrowed;
  borrowed.view_ = bytes;
  return borrowed;
}

absl::StatusOr<Bytes> Bytes::copy(std::string_view bytes) {
  return collect([&](char* at, std::size_t room) {
    const std::size_t count = bytes.copy(at, room);
    bytes.remove_prefix(count);
    return count;
  });
}

absl::StatusOr<Bytes> Bytes::read_whole(Pool& pool, int file, std::size_t size) {
  constexpr std::size_t kPart = std::size_t{2} << 20;  // a huge page
  void* const pages = map_pages(size);
  if (pages == nullptr) return no_memory();
  advise_huge_pages(pages, size);
  Bytes bytes;
  bytes.pages_ = {static_cast<char*>(pages), Unmap{size}};
  bytes.view_ = {bytes.pages_.get(), size};
  std::vector<absl::Status> outcomes(Pool::count_blocks(size, kPart));
  pool.for_blocks(size, kPart, [&](Block block) {
    absl::Status& outcome = outcomes[block.index];
    for (std::size_t at = block.begin; at < block.end && outcome.ok();) {
      const ssize_t count = uninterrupted([&] {
        return pread(file, bytes.pages_.get() + at, block.end - at, static_cast<off_t>(at));
      });
      if (count <= 0)
        outcome =
            count < 0 ? last_error() : absl::DataLossError("the file shrank while it was read");
      at += count;
    }
  });
  for (const absl::Status& outcome : outcomes) {
    if (!outcome.ok()) return outcome;
  }
  return bytes;
}

absl::StatusOr<Bytes> Bytes::open(Pool& pool, const std::string& path, bool may_map) {
  const int file = path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                               : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return last_error();
  const absl::Cleanup closer = [file] { close(file); };
  struct stat status {};
  if (fstat(file, &status) != 0) return last_error();
  if (S_ISREG(status.st_mode) && status.st_size > 0 && lseek(file, 0, SEEK_CUR) == 0) {
    const auto size = static_cast<std::size_t>(status.st_size);
    // Text that is too large to copy can be read only in place.
    if (!may_map && size <= half_of_memory()) return read_whole(pool, file, size);
    if (void* pages = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0); pages != MAP_FAILED) {
      Bytes mapped;
      mapped.pages_ = {static_cast<char*>(pages), Unmap{size}};
      mapped.view_ = {mapped.pages_.get(), size};
      mapped.file_backed_ = true;
      return mapped;
    }
  }
  return collect([file](char* at, std::size_t room) -> absl::StatusOr<std::size_t> {
    const ssize_t count = uninterrupted([&] { return read(file, at, room); });
    if (count < 0) return last_error();
    return static_cast<std::size_t>(count);
  });
}

absl::StatusOr<Bytes> Bytes::collect(Fill fill) {
  constexpr std::size_t kLeastRoom = std::size_t{1} << 16;
  Bytes bytes;
  std::size_t capacity = 0;
  for (std::size_t size = 0;;) {
    if (capacity - size < kLeastRoom) {
      if (size > half_of_memory()) return no_memory();
      const std::size_t larger = capacity + capacity / 4 + 2 * kLeastRoom;
      void* const pages =
          capacity == 0 ? map_pages(larger) : grow_pages(bytes.pages_.get(), capacity, larger);
      if (pages == nullptr) return no_memory();
      static_cast<void>(bytes.pages_.release());
      bytes.pages_ = {static_cast<char*>(pages), Unmap{larger}};
      capacity = larger;
    }
    const absl::StatusOr<std::size_t> count = fill(bytes.pages_.get() + size, capacity - size);
    if (!count.ok()) return count.status();
    if (*count == 0) {
      bytes.view_ = {bytes.pages_.get(), size};
      return bytes;
    }
    size += *count;
  }
}

void Bytes::evict(std::string_view part) const {
  constexpr std::size_t kLargeFile = std::size_t{32} << 20;
  if (file_backed_ && view_.size() >= kLargeFile) drop_pages(std::as_bytes(std::span(part)));
}

}  // namespace moses
