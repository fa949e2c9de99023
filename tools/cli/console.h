#pragma once

#include <string>
#include <string_view>

namespace moses::cli {

// Standard error. Control characters in messages are escaped, wherever they came from.
class Console {
 public:
  explicit Console(bool quiet);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { clear_progress(); }

  // One line that is drawn over again, and only on a terminal.
  void progress(std::string_view text);
  void clear_progress();
  bool shows_progress() const { return shows_progress_; }

  void say(std::string_view line);
  void note(std::string_view line);
  void error(std::string_view line);  // shown even when quiet

 private:
  void print_line(std::string_view prefix, std::string_view line);

  bool quiet_;
  bool shows_progress_;
  bool progress_drawn_ = false;
};

}  // namespace moses::cli
