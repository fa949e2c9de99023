#include "tools/cli/interrupts.h"

#include <semaphore.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "graph/runtime/ledger.h"

namespace moses::cli {
namespace {

// `timeout` and wrapper scripts deliver one request twice, which must not cost the result.
constexpr double kRepeatSeconds = 2;

// A handler may do next to nothing, so it wakes a thread that does the rest.
sem_t wake_up;

void on_signal(int /*signal*/) {
  const int saved = errno;
  sem_post(&wake_up);
  errno = saved;
}

// The last two are ignored, so that a closed pipe or a size limit is a failed write, not a death.
constexpr std::array<int, 4> kSignals = {SIGINT, SIGTERM, SIGPIPE, SIGXFSZ};

}  // namespace

Interrupts::Interrupts() {
  sem_init(&wake_up, 0, 0);
  watcher_ = std::jthread([this](const std::stop_token& done) { watch(done); });
  for (std::size_t i = 0; i < kSignals.size(); ++i) {
    struct sigaction action {};
    action.sa_handler = kSignals[i] == SIGINT || kSignals[i] == SIGTERM ? on_signal : SIG_IGN;
    action.sa_flags = SA_RESTART;
    sigaction(kSignals[i], &action, &previous_[i]);
  }
}

Interrupts::~Interrupts() {
  for (std::size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], &previous_[i], nullptr);
  watcher_.request_stop();
  sem_post(&wake_up);
  watcher_.join();
  sem_destroy(&wake_up);
}

std::stop_token Interrupts::defer() {
  deferred_ = true;
  return stop_.get_token();
}

void Interrupts::remove_on_exit(std::string path) {
  const std::lock_guard lock(mutex_);
  temporaries_.push_back(std::move(path));
}

void Interrupts::watch(const std::stop_token& done) {
  Stopwatch since_request;
  while (true) {
    if (sem_wait(&wake_up) != 0) continue;
    if (done.stop_requested()) return;
    if (!deferred_) exit_now();
    if (stop_.request_stop()) since_request = Stopwatch();
    if (since_request.seconds() > kRepeatSeconds) exit_now();
  }
}

void Interrupts::exit_now() {
  const std::lock_guard lock(mutex_);
  for (const std::string& path : temporaries_) ::unlink(path.c_str());
  std::fputs(::isatty(STDERR_FILENO) != 0 ? "\nmoses: interrupted\n" : "moses: interrupted\n",
             stderr);
  std::_Exit(kExitInterrupted);
}

}  // namespace moses::cli
