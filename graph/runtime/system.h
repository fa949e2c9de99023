// All calls that only Linux has. Elsewhere, and in a build with MOSES_PORTABLE, each falls back on
// POSIX or does without.
#pragma once

#include <cerrno>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>

namespace moses {

// Zeroed pages of the caller's own, for munmap to free. Null if there are none to be had.
void* map_pages(std::size_t size);
// They keep their contents, and may move. On Linux those are neither copied nor held twice. Null
// leaves them as they were.
void* grow_pages(void* pages, std::size_t size, std::size_t larger);
// It is only advice.
void advise_huge_pages(void* pages, std::size_t size);

// The cores on which the calling thread may run, if the system says.
std::optional<int> cores_by_affinity();

// Gives the open file the access list of the other one, or none. False sets errno.
bool copy_access_list(const std::string& from, int to);

// One that a signal handler may post.
class Semaphore {
 public:
  Semaphore();  // throws std::system_error
  ~Semaphore();
  void post();
  void wait();

 private:
  struct Handle;
  std::unique_ptr<Handle> handle_;
};

// Repeats a system call that a signal interrupts.
template <typename Call>
auto uninterrupted(Call call) {
  for (;;) {
    const auto result = call();
    if (result >= 0 || errno != EINTR) return result;
  }
}

}  // namespace moses
