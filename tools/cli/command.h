// How a command declares its flags. CLI11 does the parsing, but only command.cc includes it, as it
// is slow to compile. commands/info.cc is a small example of a whole command.
#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "tools/api/names.h"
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
  Settings settings;
};

// A declared flag, to say more about.
class Flag {
 public:
  explicit Flag(CLI::Option* option) : option_(option) {}

  Flag required() const;
  Flag excludes(Flag other) const;
  Flag group(const std::string& heading) const;  // in the help
  Flag value_name(const std::string& name) const;
  Flag shows_default(const std::string& value) const;

 private:
  CLI::Option* option_;
};

// The program or one of its commands. `names` is "-o,--output" for a flag, or "GRAPH" for a
// positional argument, which is always required. Values are stored as they are parsed.
class Command {
 public:
  // Takes a flag's text. Returns nothing, or what it expected instead.
  using Setter = std::function<std::optional<std::string>(const std::string&)>;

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

  Flag option(const std::string& names, const std::string& value_name, Setter set,
              const std::string& help) const;
  Flag flag(const std::string& names, std::function<void()> set, const std::string& help) const;
  Flag flag(const std::string& names, bool& value, const std::string& help) const;
  Flag text(const std::string& names, const std::string& value_name, std::string& value,
            const std::string& help) const;

  // A file to read. The session will refuse to write over it.
  Flag input(const std::string& names, std::string& path, const std::string& help) const;
  // --encoding, for all of the command's inputs.
  Flag encoding() const;
  // A file to write, which the command opens with Session::open_output.
  Flag output(const std::string& names, std::string& path, const std::string& help) const;

  // A decimal number from `least` to `most`. The help shows the value's present one as its default.
  template <typename T>
  requires std::is_arithmetic_v<T> Flag
  number(const std::string& names, T& value, const std::string& help,
         std::type_identity_t<T> least = std::numeric_limits<T>::lowest(),
         std::type_identity_t<T> most = std::numeric_limits<T>::max())
  const { return store_number(names, value, help, least, most).shows_default(absl::StrCat(value)); }
  template <typename T>
  Flag number(const std::string& names, std::optional<T>& value, const std::string& help,
              std::type_identity_t<T> least = std::numeric_limits<T>::lowest(),
              std::type_identity_t<T> most = std::numeric_limits<T>::max()) const {
    return store_number(names, value, help, least, most);
  }

  // One of the named values. The help shows the present one as the default.
  template <typename T>
  Flag choice(const std::string& names, T& value, const std::string& help) const {
    return store_choice<T>(names, value, help).shows_default(api::name(value));
  }
  template <typename T>
  Flag choice(const std::string& names, std::optional<T>& value, const std::string& help) const {
    return store_choice<T>(names, value, help);
  }

 private:
  void set_action(Action action) const;

  template <typename T, typename Target>
  Flag store_choice(const std::string& names, Target& value, const std::string& help) const {
    const std::vector<std::string> words = api::Choice<T>::names();
    const auto set = [&value, words](const std::string& word) -> std::optional<std::string> {
      const std::optional<T> chosen = api::Choice<T>::named(word);
      if (!chosen) return "one of " + absl::StrJoin(words, ", ");
      value = *chosen;
      return std::nullopt;
    };
    return option(names, absl::StrJoin(words, "|"), set, help);
  }

  template <typename Target, typename T>
  Flag store_number(const std::string& names, Target& value, const std::string& help, T least,
                    T most) const {
    const auto set = [&value, least, most](const std::string& word) -> std::optional<std::string> {
      T parsed{};
      if (!parse_number(word, parsed) || !(least <= parsed && parsed <= most)) {
        return describe_range(least, most);
      }
      value = parsed;
      return std::nullopt;
    };
    return option(names, std::integral<T> ? "N" : "X", set, help);
  }

  static bool parse_number(const std::string& word, double& value) {
    return absl::SimpleAtod(word, &value);
  }
  static bool parse_number(const std::string& word, std::integral auto& value) {
    return absl::SimpleAtoi(word, &value);
  }

  template <typename T>
  static std::string describe_range(T least, T most) {
    if constexpr (std::integral<T>) {
      return absl::StrCat("a whole number from ", least, " to ", most);
    } else {
      if (most < std::numeric_limits<T>::max()) {
        return absl::StrCat("a number from ", least, " to ", most);
      }
      return least > std::numeric_limits<T>::lowest() ? absl::StrCat("a number, at least ", least)
                                                      : "a number";
    }
  }

  CLI::App* app_;
  Invocation* invocation_;
};

// Reads the words after the program's name, with the commands that `declare` adds. A request for
// help or the version gives an action that prints it. Mistakes give a usage_error.
absl::StatusOr<Invocation> parse_command_line(std::vector<std::string> words,
                                              void (*declare)(Command program));

}  // namespace moses::cli
