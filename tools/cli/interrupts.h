#pragma once

#include <array>
#include <atomic>
#include <csignal>
#include <mutex>
#include <stop_token>
#include <string>
#include <thread>
#include <vector>

namespace moses::cli {

inline constexpr int kExitFailed = 1;
inline constexpr int kExitUsage = 2;
inline constexpr int kExitInterrupted = 130;

// Handles Ctrl-C and SIGTERM while it lives. At first there is nothing to save, so a signal removes
// any half-written files and ends the process at once, even in a blocked read. After defer(), a
// signal only asks the work to stop; one more, a while later, still ends the process. A
// signal that the parent chose to ignore stays ignored.
class Interrupts {
 public:
  static constexpr std::size_t kSignals = 5;

  Interrupts();
  Interrupts(const Interrupts&) = delete;
  Interrupts& operator=(const Interrupts&) = delete;
  ~Interrupts();

  std::stop_token defer();
  bool requested() const { return stop_.stop_requested(); }
  void remove_on_exit(std::string path);

 private:
  void watch(const std::stop_token& done);
  [[noreturn]] void exit_now();

  std::atomic<bool> deferred_ = false;
  std::stop_source stop_;
  std::mutex mutex_;
  std::vector<std::string> temporaries_;
  std::array<struct sigaction, kSignals> previous_{};
  std::jthread watcher_;
};

// If Ctrl-C was typed at the terminal, ends the process by that signal: only then does a shell stop
// its loop or script. A program that sent the signal itself gets kExitInterrupted.
void pass_on_ctrl_c();

}  // namespace moses::cli
