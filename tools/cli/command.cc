#include "tools/cli/command.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <tuple>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "tools/cli/help.h"

namespace moses::cli {
namespace {

HelpRow row_of(const CLI::Option& option) {
  HelpRow row = {option.get_positional() ? "Arguments" : option.get_group(),
                 option.get_name(/*positional=*/false, /*all_options=*/true),
                 option.get_description()};
  if (option.get_positional()) {
    row.name = option.get_name(/*positional=*/true);
  } else if (option.get_type_size() != 0 && !option.get_type_name().empty()) {
    absl::StrAppend(&row.name, " ", option.get_type_name());
  }
  if (option.get_required() && !option.get_positional()) {
    row.text += " (required)";
  } else if (!option.get_default_str().empty()) {
    absl::StrAppend(&row.text, " (default: ", option.get_default_str(), ")");
  }
  return row;
}

Help help_of(const CLI::App& app, const std::string& name) {
  Help help = {.description = app.get_description(),
               .usage = name + " [OPTIONS]",
               .footer = app.get_footer()};
  for (const bool positional : {true, false}) {
    for (const CLI::Option* option : app.get_options()) {
      if (option->get_positional() != positional || option->get_group().empty()) continue;
      const HelpRow& row = help.rows.emplace_back(row_of(*option));
      if (!positional) continue;
      const std::string word = row.name + (option->get_expected_max() > 1 ? "..." : "");
      absl::StrAppend(&help.usage, " ", option->get_required() ? word : "[" + word + "]");
    }
  }
  const std::size_t options = help.rows.size();
  for (const CLI::App* command : app.get_subcommands({})) {
    if (!command->get_group().empty())
      help.rows.push_back({command->get_group(), command->get_name(), command->get_description()});
  }
  if (help.rows.size() > options) help.usage += " COMMAND";
  return help;
}

Invocation printing(std::string text) {
  return {.action = [text = std::move(text)](Session& session) { return session.print(text); },
          .request = {}};
}

// The command that the words reached, and the words that name it.
std::pair<const CLI::App*, std::string> innermost(const CLI::App& program) {
  const CLI::App* app = &program;
  std::string name = program.get_name();
  while (!app->get_subcommands().empty()) {
    app = app->get_subcommands().front();
    absl::StrAppend(&name, " ", app->get_name());
  }
  return {app, name};
}

absl::Status explain_mistake(const CLI::App& program, std::string mistake) {
  auto [app, name] = innermost(program);
  if (!program.remaining().empty()) std::tie(app, name) = std::pair(&program, program.get_name());
  const std::vector<std::string> unknown = app->remaining();
  std::vector<std::string> commands;
  for (const CLI::App* command : app->get_subcommands({})) {
    if (!command->get_group().empty()) commands.push_back(command->get_name());
  }
  if (!commands.empty()) {
    mistake = absl::StrCat(
        unknown.empty() ? "a command is missing" : "'" + unknown.front() + "' is not a command",
        "; choose from ", absl::StrJoin(commands, ", "));
  } else if (!unknown.empty()) {
    mistake = absl::StrCat("unexpected argument '", unknown.front(), "'");
  }
  return usage_error(absl::StrCat(mistake, " (see '", name, " --help')"));
}

}  // namespace

const Flag& Flag::required() const {
  options_[0]->required();
  return *this;
}

const Flag& Flag::group(const std::string& heading) const {
  for (CLI::Option* option : options_) option->group(heading);
  return *this;
}

const Flag& Flag::shows_default(const std::string& value) const {
  options_[0]->default_str(value);
  return *this;
}

Command Command::subcommand(const std::string& name, const std::string& description) const {
  CLI::App* command = app_->add_subcommand(name, description);
  command->require_subcommand(0, 0)->footer("")->group(description.empty() ? "" : "Commands");
  app_->require_subcommand(1);
  return {*command, *invocation_};
}

void Command::footer(const std::string& text) const { app_->footer(text); }

void Command::set_action(Action action) const {
  app_->callback(
      [invocation = invocation_, action = std::move(action)] { invocation->action = action; });
  setting("threads");
  flag("-q,--quiet", invocation_->request.quiet,
       "Print errors only: no progress, notes or summary");
}

Flag Command::setting(std::string_view name) const {
  return option(*find_option(settings().table(), name));
}

Flag Command::option(const Option& row, const std::string& short_name) const {
  const std::string name(row.name);
  const std::string names = (short_name.empty() ? "--" : short_name + ",--") + name;
  std::string help(row.help);
  if (!row.models.empty())
    help = "With --model " + std::string(name_of(row.models[0])) + ": " + help;
  const Field& field = row.field;
  const auto set = [field, name, &given = settings().given](const std::string& word) {
    given.push_back(name);
    const bool is_valid = field.set(word) && field.is_in_range() &&
                          (field.type != Field::Type::kReal || !field.text().ends_with("inf"));
    return is_valid ? std::nullopt : std::optional(field.expected);
  };
  if (field.type != Field::Type::kSwitch) {
    return valued(names, row.value_name.empty() ? field.value_name : std::string(row.value_name),
                  set, help)
        .shows_default(row.fallback.empty() ? field.text() : std::string(row.fallback));
  }
  CLI::Option* const on = app_->add_flag_callback(
      names, [set] { set("true"); }, help);
  if (!field.unset) return Flag({on});
  return Flag({on, app_->add_flag_callback(
                           "--no-" + name, [set] { set("false"); }, "The opposite")
                       ->excludes(on)});
}

Flag Command::valued(const std::string& names, const std::string& value_name, Setter set,
                     const std::string& help) const {
  const std::string name = names.substr(names.rfind(',') + 1);
  const auto take = [name, set = std::move(set)](const CLI::results_t& words) {
    for (const std::string& word : words) {
      if (const std::optional<std::string> expected = set(word))
        throw CLI::ValidationError(
            absl::StrCat(name, " must be ", *expected, ", not '", word, "'"));
    }
    return true;
  };
  CLI::Option* option = app_->add_option(names, CLI::callback_t(take), help);
  return Flag({option->type_name(value_name)->required(option->get_positional())});
}

Flag Command::flag(const std::string& names, bool& value, const std::string& help) const {
  return Flag({app_->add_flag_callback(
      names, [&value] { value = true; }, help)});
}

Command::Setter Command::reading(std::function<void(const std::string&)> take) const {
  return [take = std::move(take), invocation = invocation_](const std::string& word) {
    if (word.empty()) return std::optional<std::string>("a file's name");
    std::vector<std::string>& inputs = invocation->request.inputs;
    if (word == "-" && std::ranges::count(inputs, word) > 0) {
      return std::optional<std::string>("a file, as standard input can be read only once");
    }
    inputs.push_back(word);
    take(word);
    return std::optional<std::string>();
  };
}

Flag Command::input(const std::string& names, std::string& path, const std::string& help) const {
  return valued(names, "FILE", reading([&path](const std::string& word) { path = word; }), help);
}

Flag Command::inputs(const std::string& name, std::vector<std::string>& paths,
                     const std::string& help) const {
  const Flag flag = valued(
      name, "FILE", reading([&paths](const std::string& word) { paths.push_back(word); }), help);
  app_->get_option(name)->expected(1, -1)->allow_extra_args()->take_all();
  return flag;
}

Flag Command::output(const std::string& names, std::string& path, const std::string& help) const {
  const auto set = [&path](const std::string& word) -> std::optional<std::string> {
    if (word.empty()) return "a file's name";
    path = word;
    return std::nullopt;
  };
  return valued(names, "FILE", set, help);
}

absl::StatusOr<Invocation> parse_command_line(std::vector<std::string> words,
                                              void (*declare)(Command program)) {
  Invocation invocation;
  CLI::App program("Finds highly overlapping communities in large graphs.", "moses");
  program.option_defaults()->group("Options");
  program.set_help_flag("-h,--help", "Show this help")->group("Options");
  program.set_version_flag("--version", std::string("moses ").append(api::version()))
      ->description("Show the version");
  declare(Command(program, invocation));
  std::ranges::reverse(words);  // CLI11 takes them from the back
  try {
    program.parse(words);
  } catch (const CLI::CallForHelp&) {
    const auto [app, name] = innermost(program);
    return printing(lay_out(help_of(*app, name)));
  } catch (const CLI::CallForVersion& version) {
    return printing(absl::StrCat(version.what(), "\n"));
  } catch (const CLI::ParseError& error) {
    return explain_mistake(program, error.what());
  }
  return invocation;
}

}  // namespace moses::cli
