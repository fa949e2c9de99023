#include "tools/cli/run.h"

#include <cstdio>
#include <exception>
#include <new>
#include <string_view>
#include <utility>

#include "tools/cli/authors_form.h"
#include "tools/cli/commands/commands.h"

namespace moses::cli {
namespace {

constexpr int kExitFailed = 1;
constexpr int kExitUsage = 2;

void declare_commands(Command program) {
  add_detect_command(program);
  add_info_command(program);
  add_score_command(program);
  add_compare_command(program);
  add_generate_command(program);
  add_report_command(program);
  program.footer(
      "To start:\n"
      "  moses detect graph.txt -o cover.txt\n"
      "'moses COMMAND --help' describes a command. The form of the method's original program\n"
      "also works:\n"
      "  moses INPUT OUTPUT [--seed N] [--saveMOSESscores FILE]");
}

int exit_status(const absl::Status& status, Console& console) {
  // A reader such as `head` that has seen enough is no failure.
  if (status.ok() || absl::IsCancelled(status)) return 0;
  console.error(absl::StrCat(status.message()));
  return is_usage_error(status) ? kExitUsage : kExitFailed;
}

int parse_and_run(std::vector<std::string> words) {
  absl::StatusOr<Invocation> invocation =
      parse_command_line(translate_authors_form(std::move(words)), declare_commands);
  if (!invocation.ok()) {
    Console console(/*quiet=*/false);
    return exit_status(invocation.status(), console);
  }
  Session session(std::move(invocation->settings));
  const int status = exit_status(invocation->action(session), session.console());
  return status == 0 && session.interrupts().requested() ? kExitInterrupted : status;
}

}  // namespace

int run(std::vector<std::string> words) {
  try {
    return parse_and_run(std::move(words));
  } catch (const std::exception&) {
    return report_exception();
  }
}

int report_exception() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    std::fputs("moses: out of memory; allow the process more, or use fewer --threads\n", stderr);
  } catch (const std::exception& error) {
    const bool no_thread = std::string_view(error.what()).starts_with("pthread_create");
    std::fprintf(stderr, "moses: %s\n",
                 no_thread ? "out of memory or processes for another thread; use fewer --threads"
                           : error.what());
  }
  return kExitFailed;
}

}  // namespace moses::cli
