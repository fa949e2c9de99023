#include <cmath>

#include "engine/run.h"
#include "io/cover/read.h"
#include "io/report/report.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/inputs.h"

namespace moses::cli {
namespace {

constexpr double kMegabyte = 1e6;

struct ReportArguments {
  GraphInput graph;
  std::string cover;
  ReadCoverOptions cover_options;
  std::optional<Model> model;
  std::string page;
  double max_megabytes = kDefaultReportBytes / kMegabyte;
};

Model recorded_model(const Origin& origin) {
  for (const auto& [name, value] : origin.settings) {
    if (name == "model") return value_named(kModelNames, value).value_or(Model::kMoses);
  }
  return Model::kMoses;
}

absl::Status run_report(Session& session, const ReportArguments& arguments) {
  absl::StatusOr<OutputFile> file = session.open_output(arguments.page);
  if (!file.ok()) return file.status();
  const absl::StatusOr<GraphFile> input = load_graph(session, arguments.graph);
  if (!input.ok()) return input.status();

  // The text is loaded once for both its cover and its settings, as it may come from a pipe.
  Pool& pool = session.pool();
  const absl::StatusOr<Text> text = load_cover_text(pool, arguments.cover, session.encoding());
  if (!text.ok()) return text.status();
  const absl::StatusOr<CoverFile> read =
      parse_cover(pool, *text, input->labels, nullptr, arguments.cover_options);
  if (!read.ok()) return read.status();
  Console& console = session.console();
  console.notes(read->notes);
  const Origin origin{.graph_name = name_for_page(arguments.graph.path),
                      .cover_name = name_for_page(arguments.cover),
                      .settings = recorded_settings(text->view())};

  console.progress("fitting the model");
  const absl::StatusOr<Fit> fit =
      score(pool, input->graph, read->cover, arguments.model.value_or(recorded_model(origin)));
  if (!fit.ok()) return fit.status();
  const absl::StatusOr<std::string> page = report_page(
      pool, *input, read->cover, *fit, origin, std::llround(arguments.max_megabytes * kMegabyte));
  if (!page.ok()) return page.status();
  console.clear_progress();
  file->write(*page);
  return file->commit();
}

}  // namespace

void add_report_command(Command program) {
  const Command command =
      program.subcommand("report", "Write an HTML page on which to explore a cover");
  ReportArguments& arguments = command.runs(run_report);
  command.output("-o,--output", arguments.page, "Write the page here; - is standard output")
      .required();
  command.choice("--model", arguments.model, kModelNames, "The model that scores the cover")
      .shows_default("the one that a JSON cover records, or else moses");
  command
      .number("--max-size", arguments.max_megabytes,
              "The page's greatest size; it says what it had to leave out",
              kMinReportBytes / kMegabyte, kMaxReportBytes / kMegabyte)
      .value_name("MB");
  add_layout_flag(command, "--cover-format", arguments.cover_options, "COVER");
  add_graph_input(command, arguments.graph);
  command.input("COVER", arguments.cover, "The communities, in any form that 'moses score' reads");
  command.footer(
      "The page is one file that opens offline. It holds the graph's labels and edges.\n\n"
      "Example:\n"
      "  moses report graph.txt cover.txt -o report.html");
}

}  // namespace moses::cli
