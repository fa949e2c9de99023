#include "io/destination.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <random>
#include <system_error>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "graph/runtime/system.h"
#include "io/message.h"

namespace moses {
namespace {

namespace fs = std::filesystem;

constexpr int kMaxLinks = 40;  // as the kernel allows

// The descriptor that a path such as /dev/fd/1 names, or -1.
int descriptor_named(const fs::path& path) {
  std::error_code ignored;
  int descriptor = -1;
  const bool named = absl::SimpleAtoi(path.filename().string(), &descriptor) &&
                     fs::equivalent(path.parent_path(), "/dev/fd", ignored);
  return named ? descriptor : -1;
}

// Follows links, also to a file that is yet to be made, but not through a descriptor: its file must
// be written at the offset and in the mode that the shell chose.
fs::path follow_links(fs::path path) {
  for (int links = 0; links < kMaxLinks && descriptor_named(path) < 0; ++links) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = path.parent_path() / next;
  }
  return path;
}

fs::path directory_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

// In such a folder, as in /tmp, a file that may be written may still not be replaced.
bool is_held_by_sticky_folder(const fs::path& path, const struct stat& file) {
  struct stat folder {};
  const uid_t user = ::geteuid();
  return ::stat(directory_of(path).c_str(), &folder) == 0 && (folder.st_mode & S_ISVTX) != 0 &&
         user != 0 && user != file.st_uid && user != folder.st_uid;
}

// Some file systems cannot, and then there is no more to be had.
bool flush_to_disk(int descriptor) { return ::fsync(descriptor) == 0 || errno == EINVAL; }

bool flush_to_disk(const fs::path& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool is_flushed = flush_to_disk(descriptor);
  ::close(descriptor);
  return is_flushed;
}

}  // namespace

absl::Status Destination::prepare() {
  const fs::path target = follow_links(path_);
  target_ = target;
  inherited_ = path_ == "-" ? STDOUT_FILENO : descriptor_named(target);
  if (inherited_ >= 0) {
    const int mode = ::fcntl(inherited_, F_GETFL);
    return mode < 0 || (mode & O_ACCMODE) == O_RDONLY ? failure(EBADF) : absl::OkStatus();
  }

  struct stat old {};
  if (::stat(target_.c_str(), &old) == 0) {
    if (S_ISDIR(old.st_mode)) return failure(EISDIR);
    if (::access(target_.c_str(), W_OK) != 0) return failure(errno);
    if (!S_ISREG(old.st_mode)) return absl::OkStatus();
    if (is_held_by_sticky_folder(target, old)) {
      return absl::PermissionDeniedError("cannot replace " + printable(path_) +
                                         ": its folder is sticky, and another user owns it");
    }
  } else if (errno != ENOENT || !target.has_filename()) {
    return failure(errno);
  }

  std::random_device entropy;
  temporary_ =
      directory_of(target) / absl::StrCat(".moses-", absl::Hex(entropy()), absl::Hex(entropy()));
  absl::Status trial = write("\n");  // a full disk may still take an empty file
  discard();
  return trial;
}

absl::Status Destination::open() {
  if (descriptor_ >= 0) return absl::OkStatus();
  if (inherited_ >= 0) {
    descriptor_ = ::fcntl(inherited_, F_DUPFD_CLOEXEC, 0);
  } else if (temporary_.empty()) {
    descriptor_ = ::open(target_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    struct stat old {};
    const bool replaces = ::stat(target_.c_str(), &old) == 0;
    descriptor_ =
        ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, replaces ? 0600 : 0666);
    temporary_exists_ = descriptor_ >= 0;
    if (temporary_exists_ && replaces) {  // Keep who may use the file, as far as we are allowed to.
      std::ignore = ::fchown(descriptor_, ::geteuid() == 0 ? old.st_uid : -1, old.st_gid);
      // Without the old list, the group would get the rights of its mask.
      if (!copy_access_list(target_, descriptor_)) return failure(errno);
      ::fchmod(descriptor_, old.st_mode & 0777);
    }
  }
  if (descriptor_ < 0) return failure(errno);
  is_terminal_ = ::isatty(descriptor_) != 0;
  return absl::OkStatus();
}

absl::Status Destination::write(std::string_view bytes) {
  if (absl::Status opened = open(); !opened.ok()) return opened;
  std::string shown;
  if (is_terminal_) bytes = shown = printable_document(bytes);
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno == EAGAIN) {  // a full pipe that its maker set not to block
      pollfd room = {.fd = descriptor_, .events = POLLOUT, .revents = 0};
      ::poll(&room, 1, -1);
    } else if (errno != EINTR) {
      return failure(errno);
    }
  }
  return absl::OkStatus();
}

absl::Status Destination::commit() {
  if (absl::Status opened = open(); !opened.ok()) return opened;
  // Or after a crash the name could stand for a file whose bytes never arrived.
  if (!temporary_.empty() && !flush_to_disk(descriptor_)) return failure(errno);
  if (::close(std::exchange(descriptor_, -1)) != 0) return failure(errno);
  return temporary_.empty() ? absl::OkStatus() : move_into_place();
}

absl::Status Destination::move_into_place() {
  std::error_code error;
  fs::rename(temporary_, target_, error);
  if (error == std::errc::device_or_resource_busy) {  // a file mounted into a container
    fs::copy_file(temporary_, target_, fs::copy_options::overwrite_existing, error);
    flush_to_disk(fs::path(target_));
  }
  flush_to_disk(directory_of(target_));  // The file is in place, whatever this says.
  discard();
  return error ? failure(error.value()) : absl::OkStatus();
}

void Destination::discard() {
  if (descriptor_ >= 0) ::close(std::exchange(descriptor_, -1));
  if (std::exchange(temporary_exists_, false)) ::unlink(temporary_.c_str());
}

absl::Status Destination::failure(int error) const {
  const std::string message =
      absl::StrCat("cannot write ", path_ == "-" ? "to standard output" : printable(path_), ": ",
                   std::generic_category().message(error));
  if (error == EPIPE && inherited_ == STDOUT_FILENO) return absl::CancelledError(message);
  return {absl::ErrnoToStatusCode(error), message};
}

bool same_file(const std::string& a, const std::string& b) {
  std::error_code ignored;
  if (fs::exists(a, ignored)) {
    return fs::is_regular_file(a, ignored) && fs::equivalent(a, b, ignored);
  }
  const fs::path first = follow_links(a);
  const fs::path second = follow_links(b);
  return first.filename() == second.filename() &&
         fs::equivalent(directory_of(first), directory_of(second), ignored);
}

}  // namespace moses
