// How a command declares its flags. CLI11 does the parsing, but only command.cc includes it, as it
// is slow to compile. commands/info.cc is a small example of a whole command.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "tools/cli/session.h"

namespace CLI {  // NOLINT(readability-identifier-naming): the library's name
class App;
class Option;
}  // namespace CLI

namespace moses::cli {

using Action = std::function<absl::Status(Session&)>;

// What a command line asks for.
struct Invocation {
  Action action;
  Request request;
};

// A declared flag, to say more about.
class Flag {
 public:
  explicit Flag(std::vector<CLI::Option*> options) : options_(std::move(options)) {}

  const Flag& required() const;
  const Flag& group(const std::string& heading) const;  // in the help
  const Flag& shows_default(const std::string& value) const;

 private:
  std::vector<CLI::Option*> options_;  // two for a switch that has a --no- form
};

// The program or one of its commands. `names` is "-o,--output" for a flag, or "GRAPH" for a
// positional argument, which is always required. Values are stored as they are parsed.
class Command {
 public:
  Command(CLI::App& app, Invocation& invocation) : app_(&app), invocation_(&invocation) {}

  Command subcommand(const std::string& name, const std::string& description) const;
  void footer(const std::string& text) const;

  // Makes `run` this command's work, and returns the arguments that it will get, for the flags to
  // fill. Adds --threads and --quiet.
  template <typename Arguments>
  Arguments& runs(absl::Status (*run)(Session&, const Arguments&)) const {
    const auto arguments = std::make_shared<Arguments>();
    set_action([run, arguments](Session& session) { return run(session, *arguments); });
    return *arguments;
  }

  // Those that the session's job will have.
  api::Settings& settings() const { return invocation_->request.settings; }
  Flag setting(std::string_view name) const;
  // A row of any table. The help shows its present value as the default.
  Flag option(const Option& row, const std::string& short_name = "") const;

  Flag flag(const std::string& names, bool& value, const std::string& help) const;
  // A file to read. The session will refuse to write over it.
  Flag input(const std::string& names, std::string& path, const std::string& help) const;
  // The last positional argument may be any number of them.
  Flag inputs(const std::string& name, std::vector<std::string>& paths,
              const std::string& help) const;
  // A file to write, which the command opens with Session::open_output.
  Flag output(const std::string& names, std::string& path, const std::string& help) const;

 private:
  // Takes a flag's text. Returns nothing, or what it expected instead.
  using Setter = std::function<std::optional<std::string>(const std::string&)>;

  void set_action(Action action) const;
  // Notes a file that will be read, and passes it on.
  Setter reading(std::function<void(const std::string&)> take) const;
  Flag valued(const std::string& names, const std::string& value_name, Setter set,
              const std::string& help) const;

  CLI::App* app_;
  Invocation* invocation_;
};

// Reads the words after the program's name, with the commands that `declare` adds. A request for
// help or the version gives an action that prints it. Mistakes give a usage_error.
absl::StatusOr<Invocation> parse_command_line(std::vector<std::string> words,
                                              void (*declare)(Command program));

}  // namespace moses::cli
