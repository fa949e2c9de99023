#include "graph/runtime/system.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <system_error>
#include <tuple>

#if defined(__linux__) && !defined(MOSES_PORTABLE)
#include <sched.h>
#include <semaphore.h>
#include <sys/xattr.h>

namespace moses {

void* grow_pages(void* pages, std::size_t size, std::size_t larger) {
  void* const moved = mremap(pages, size, larger, MREMAP_MAYMOVE);
  return moved == MAP_FAILED ? nullptr : moved;
}

void advise_huge_pages(void* pages, std::size_t size) { madvise(pages, size, MADV_HUGEPAGE); }

std::optional<int> cores_by_affinity() {
  std::array<cpu_set_t, 8> cores{};  // One holds 1,024, and a mask that is too small is refused.
  if (sched_getaffinity(0, sizeof cores, cores.data()) != 0) return std::nullopt;
  return CPU_COUNT_S(sizeof cores, cores.data());
}

bool copy_access_list(const std::string& from, int to) {
  constexpr const char* kName = "system.posix_acl_access";
  std::string list(1 << 16, '\0');  // the most that an attribute holds
  const ssize_t size = getxattr(from.c_str(), kName, list.data(), list.size());
  if (size >= 0) return fsetxattr(to, kName, list.data(), size, 0) == 0;
  const auto is_none = [] { return errno == ENODATA || errno == ENOTSUP; };
  return is_none() && (fremovexattr(to, kName) == 0 || is_none());
}

struct Semaphore::Handle {
  Handle() { sem_init(&count, 0, 0); }
  ~Handle() { sem_destroy(&count); }
  void post() { sem_post(&count); }
  int wait() { return sem_wait(&count); }

  sem_t count{};
};

}  // namespace moses
#else
namespace moses {

void* grow_pages(void* pages, std::size_t size, std::size_t larger) {
  void* const moved = map_pages(larger);
  if (moved == nullptr) return nullptr;
  std::memcpy(moved, pages, size);
  munmap(pages, size);
  return moved;
}

void advise_huge_pages(void* /*pages*/, std::size_t /*size*/) {}

std::optional<int> cores_by_affinity() { return std::nullopt; }

bool copy_access_list(const std::string& /*from*/, int /*to*/) { return true; }

// A byte in a pipe for each post.
struct Semaphore::Handle {
  Handle() {
    if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
    for (int& end : ends) {  // It must not pass for a standard stream that was closed.
      const int low = end;
      end = fcntl(low, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
      close(low);
      if (end < 0) throw std::system_error(EMFILE, std::generic_category(), "pipe");
    }
    fcntl(ends[1], F_SETFL, O_NONBLOCK);
  }
  ~Handle() {
    for (const int end : ends) close(end);
  }
  void post() { std::ignore = write(ends[1], "", 1); }
  ssize_t wait() {
    char byte = 0;
    return read(ends[0], &byte, 1);
  }

  std::array<int, 2> ends{};
};

}  // namespace moses
#endif

namespace moses {

void* map_pages(std::size_t size) {
  void* const pages =
      mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return pages == MAP_FAILED ? nullptr : pages;
}

Semaphore::Semaphore() : handle_(std::make_unique<Handle>()) {}
Semaphore::~Semaphore() = default;
void Semaphore::post() { handle_->post(); }
void Semaphore::wait() {
  uninterrupted([&] { return handle_->wait(); });
}

}  // namespace moses
