#include "tools/cli/interrupts.h"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string_view>
#include <system_error>
#include <tuple>
#include <utility>

#include "graph/runtime/ledger.h"
#include "graph/runtime/system.h"

namespace moses::cli {
namespace {

// `timeout` and wrapper scripts deliver one request twice, which must not cost the result.
constexpr double kRepeatSeconds = 2;

// A handler may do next to nothing, so it wakes a thread that does the rest.
std::optional<Semaphore> wake_up;

std::atomic<bool> typed = false;

void die_of(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void on_interrupt(int signal, siginfo_t* origin, void* /*context*/) {
  const int saved = errno;
  // No process sent it, not even one outside this container.
  if (signal == SIGINT && origin->si_pid == 0 && origin->si_code != SI_USER) typed = true;
  wake_up->post();
  errno = saved;
}

// The program maps its input, and the pages past a file's new end are gone.
void on_lost_page(int signal, siginfo_t* origin, void* /*context*/) {
  if (origin->si_code != BUS_ADRERR) return die_of(signal);
  static std::atomic_flag said;
  while (said.test_and_set()) ::pause();
  constexpr std::string_view kCause = "moses: an input file shrank while it was read\n";
  std::ignore = ::write(STDERR_FILENO, kCause.data(), kCause.size());
  std::_Exit(kExitFailed);
}

struct Handling {
  int signal;
  void (*handler)(int, siginfo_t*, void*);  // null ignores it
};

// A closed pipe or a size limit is then a failed write, not a death.
constexpr std::array<Handling, Interrupts::kSignals> kHandlings = {{{SIGINT, on_interrupt},
                                                                    {SIGTERM, on_interrupt},
                                                                    {SIGBUS, on_lost_page},
                                                                    {SIGPIPE, nullptr},
                                                                    {SIGXFSZ, nullptr}}};

}  // namespace

Interrupts::Interrupts() {
  wake_up.emplace();
  try {
    watcher_ = std::jthread([this](const std::stop_token& done) { watch(done); });
  } catch (const std::system_error& error) {
    throw std::system_error(
        error.code(), "cannot start a thread; allow the process more memory or more processes");
  }
  for (std::size_t i = 0; i < kSignals; ++i) {
    const auto [signal, handler] = kHandlings[i];
    sigaction(signal, nullptr, &previous_[i]);
    struct sigaction action {};
    action.sa_handler = SIG_IGN;
    if (handler != nullptr && previous_[i].sa_handler != SIG_IGN) {
      action.sa_sigaction = handler;
      action.sa_flags = SA_RESTART | SA_SIGINFO;
    }
    sigaction(signal, &action, nullptr);
  }
}

Interrupts::~Interrupts() {
  for (std::size_t i = 0; i < kSignals; ++i)
    sigaction(kHandlings[i].signal, &previous_[i], nullptr);
  watcher_.request_stop();
  wake_up->post();
  watcher_.join();
  wake_up.reset();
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
    wake_up->wait();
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
  pass_on_ctrl_c();
  std::_Exit(kExitInterrupted);
}

void pass_on_ctrl_c() {
  if (typed) die_of(SIGINT);
}

}  // namespace moses::cli
