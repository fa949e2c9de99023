#include "tools/cli/console.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <utility>

#include "io/message.h"

namespace moses::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

bool can_redraw() {
  const char* terminal = std::getenv("TERM");  // NOLINT(concurrency-mt-unsafe): nothing sets it
  return ::isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::size_t terminal_width() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void put(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

}  // namespace

Console::Console(bool quiet) : quiet_(quiet), shows_progress_(!quiet && can_redraw()) {}

void Console::progress(std::string_view text) {
  if (!shows_progress_) return;
  // A line that wraps could not be erased.
  put(std::string(kEraseLine).append(text.substr(0, terminal_width() - 1)));
  progress_drawn_ = true;
}

void Console::clear_progress() {
  if (std::exchange(progress_drawn_, false)) put(kEraseLine);
}

void Console::say(std::string_view line) {
  if (!quiet_) print_line("", line);
}

void Console::note(std::string_view line) {
  if (!quiet_) print_line("note: ", line);
}

void Console::error(std::string_view line) { print_line("moses: ", line); }

void Console::print_line(std::string_view prefix, std::string_view line) {
  clear_progress();
  put(std::string(prefix) + printable(line) + "\n");
}

}  // namespace moses::cli
