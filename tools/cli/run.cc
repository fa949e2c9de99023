#include "tools/cli/run.h"

#include <cstdio>
#include <exception>
#include <new>
#include <utility>

#include "absl/strings/str_cat.h"
#include "tools/cli/authors_form.h"
#include "tools/cli/commands/commands.h"

namespace moses::cli {
namespace {

void declare_commands(Command program) {
  add_hierarchy_command(program);
  add_detect_command(program);
  add_update_command(program);
  add_consensus_command(program);
  add_info_command(program);
  add_score_command(program);
  add_compare_command(program);
  add_generate_command(program);
  add_report_command(program);
  program.footer(
      "To start:\n"
      "  moses hierarchy graph.txt --report page.html\n"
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
  Session session(std::move(invocation->request));
  const int status = exit_status(invocation->action(session), session.console());
  return status == 0 && session.interrupts().requested() ? kExitInterrupted : status;
}

int run_and_catch(std::vector<std::string> words) {
  try {
    return parse_and_run(std::move(words));
  } catch (const std::bad_alloc&) {
    return report_no_memory();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "moses: %s\n", error.what());
    return kExitFailed;
  }
}

}  // namespace

int run(std::vector<std::string> words) {
  const int status = run_and_catch(std::move(words));
  pass_on_ctrl_c();
  return status;
}

int report_no_memory() {
  std::fputs("moses: out of memory; allow the process more, or use fewer --threads\n", stderr);
  return kExitFailed;
}

}  // namespace moses::cli
