#include <cmath>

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
  std::optional<double> resolution;
  std::string page;
  double max_megabytes = kDefaultReportBytes / kMegabyte;
};

absl::Status run_report(Session& session, const ReportArguments& arguments) {
  absl::StatusOr<OutputFile> file = session.open_output(arguments.page);
  if (!file.ok()) return file.status();
  const bool may_weigh = !arguments.model || reads_weights(*arguments.model);
  absl::StatusOr<GraphFile> input =
      load_graph(session, arguments.graph, may_weigh ? KeepWeights::kIfValid : KeepWeights::kNo);
  if (!input.ok()) return input.status();

  api::Job& job = session.job();
  const absl::StatusOr<api::RecordedCover> read = job.read_recorded_cover(
      arguments.cover, input->labels, with_encoding(session, arguments.cover_options));
  if (!read.ok()) return read.status();

  api::Scoring scoring = {arguments.model.value_or(read->scoring.model), arguments.resolution};
  if (absl::Status usage =
          check_groups_flags({.model = scoring.model, .resolution = scoring.resolution});
      !usage.ok())
    return usage;
  if (scoring.model == Model::kGroups && !scoring.resolution)
    scoring.resolution = read->scoring.resolution;
  const bool weighs = reads_weights(scoring.model) && read->used_weights;
  if (absl::Status status = settle_weights(*input, weighs); !status.ok()) return status;

  session.console().progress("fitting the model");
  const absl::StatusOr<Fit> fit = job.score(input->graph, read->cover, scoring);
  if (!fit.ok()) return fit.status();
  session.console().clear_progress();
  const std::size_t max_bytes = std::llround(arguments.max_megabytes * kMegabyte);
  return job.write_report(*file, *input, read->cover, *fit,
                          {.title = name_for_page(arguments.graph.path),
                           .cover_name = name_for_page(arguments.cover),
                           .parameters = read->parameters,
                           .max_bytes = max_bytes,
                           .ids = read->ids});
}

}  // namespace

void add_report_command(Command program) {
  const Command command =
      program.subcommand("report", "Write an HTML page on which to explore a cover");
  ReportArguments& arguments = command.runs(run_report);
  command.output("-o,--output", arguments.page, "Write the page here; - is standard output")
      .required();
  command.choice("--model", arguments.model, "The model that scores the cover")
      .shows_default("the one that a JSON cover records, or else moses");
  add_resolution_flag(command, arguments.resolution).shows_default("the recorded one, or else 1");
  add_no_weights_flag(command, arguments.graph);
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
