#include <utility>

#include "absl/strings/str_format.h"
#include "io/message.h"
#include "io/report/origin.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/inputs.h"
#include "tools/cli/commands/outputs.h"
#include "tools/cli/summary/closing.h"
#include "tools/cli/summary/facts.h"
#include "tools/cli/summary/timing.h"

namespace moses::cli {
namespace {

struct DetectArguments {
  GraphInput graph;
  Options search;
  std::string init;
  ReadCoverOptions init_options;
  CoverOutputs outputs;
  std::string summary;
  std::string report;
  std::string scores;
};

struct Files {
  std::optional<OutputFile> cover;
  std::optional<OutputFile> communities;
  std::optional<OutputFile> scores;
  std::optional<OutputFile> report;
  std::optional<OutputFile> summary;
};

absl::Status open_files(Session& session, const DetectArguments& arguments, Files& files) {
  absl::Status status = session.open_output(arguments.outputs.communities, files.communities);
  status.Update(session.open_output(arguments.scores, files.scores));
  status.Update(session.open_output(arguments.report, files.report));
  status.Update(session.open_output(arguments.summary, files.summary));
  // A run that resumes may put its cover in the place of the one it started from.
  if (arguments.outputs.cover != "-") session.allow_replacing(arguments.init);
  status.Update(session.open_output(arguments.outputs.cover, files.cover));
  return status;
}

std::vector<Parameter> parameters_of(const DetectArguments& arguments, const Graph& graph) {
  std::vector<Parameter> parameters = api::parameters_of(graph, arguments.search, arguments.init);
  if (const std::optional<double> weight = arguments.graph.options.min_weight) {
    parameters.push_back({"min_weight", *weight});
  }
  return parameters;
}

absl::StatusOr<Result> search(Session& session, const DetectArguments& arguments,
                              const LabelledGraph& input) {
  Options options = arguments.search;
  if (!arguments.init.empty()) {
    absl::StatusOr<Cover> cover = session.job().read_cover(
        arguments.init, input.labels, with_encoding(session, arguments.init_options));
    if (!cover.ok()) return cover.status();
    options.initial_cover = *std::move(cover);
  }
  Console& console = session.console();
  if (console.shows_progress()) {
    options.on_progress = [&console, clock = Stopwatch()](const Progress& progress) {
      console.progress(absl::StrFormat("%.0f s, round %d, %s: %d communities, ratio %.4f",
                                       clock.seconds(), progress.round, std::string(progress.phase),
                                       progress.communities, progress.ratio));
    };
  }
  console.progress("searching");
  options.stop = session.interrupts().defer();
  return session.job().detect(input.graph, options);
}

absl::Status write_summary(Session& session, OutputFile& file, const DetectArguments& arguments,
                           const Graph& graph, const Result& result,
                           const api::CoverFigures& figures) {
  Facts facts("moses-summary");
  JsonObject& json = facts.json();
  json.add("graph", printable(arguments.graph.path));
  facts.add_parameters(parameters_of(arguments, graph));
  json.add("threads", session.job().threads())
      .add("verify", arguments.search.verify)
      .add("outcome", api::name(result.outcome));
  add_cover_facts(facts, graph, result.cover, figures, result.fit);
  if (result.beyond_chance) json.add("beyond_chance", *result.beyond_chance);
  json.add("degree_dispersion", result.degree_dispersion).add("notes", session.console().noted());
  add_timing(json, session.job().ledger().phases());
  file.write(json.text());
  return file.commit();
}

absl::Status run_detect(Session& session, const DetectArguments& arguments) {
  if (absl::Status usage = check_groups_flags(arguments.search); !usage.ok()) return usage;
  Files files;
  if (absl::Status opened = open_files(session, arguments, files); !opened.ok()) return opened;
  const absl::StatusOr<GraphFile> input =
      load_graph(session, arguments.graph, weights_for(arguments.search.model));
  if (!input.ok()) return input.status();
  const absl::StatusOr<Result> result = search(session, arguments, *input);
  if (!result.ok()) return result.status();

  api::Job& job = session.job();
  Console& console = session.console();
  console.clear_progress();
  Writes writes(console);
  writes.add(job.write_cover(*files.cover, *input, result->cover,
                             {.format = arguments.outputs.format,
                              .fit = &result->fit,
                              .parameters = parameters_of(arguments, input->graph)}));
  const bool saved = writes.status().ok();
  const api::CoverFigures figures = job.figures_of(input->graph, *result);
  if (files.communities) {
    writes.add(job.write_communities(*files.communities, input->graph, result->cover, result->fit));
  }
  if (files.scores) writes.add(job.write_scores(*files.scores, result->cover, result->fit));
  if (files.report && session.interrupts().requested()) {
    console.note("No report was written, so as to stop quickly; 'moses report' makes one.");
  } else if (files.report) {
    writes.add(job.write_report(*files.report, *input, result->cover, result->fit,
                                {.title = name_for_page(arguments.graph.path),
                                 .parameters = parameters_of(arguments, input->graph)}));
  }
  console.notes(api::advice_on(input->graph, *result, figures.node_coverage,
                               input->info.weighted && !arguments.graph.no_weights));
  if (files.summary) {
    writes.add(write_summary(session, *files.summary, arguments, input->graph, *result, figures));
  }
  if (writes.status().ok() && !writes.reader_left()) {
    say_summary(session, input->graph, *result, figures);
  }
  if (saved && session.interrupts().requested()) {
    console.error(how_to_resume(*files.cover, arguments.outputs.format));
  }
  return writes.status();
}

void add_search_flags(Command command, DetectArguments& arguments) {
  Options& search = arguments.search;
  for (const Flag flag : {
           command.choice("--preset", search.preset, "Trade time for fit"),
           add_model_flag(command, search.model),
           command.number("--count", search.count,
                          "With --model groups: exactly so many communities", 1, kMaxNodes),
           add_resolution_flag(command, search.resolution),
           add_no_weights_flag(command, arguments.graph),
           command.flag("--assign-all", search.assign_all,
                        "Put each node that has an edge into a community, even if it fits none"),
           command.number("--seed", search.seed,
                          "The same seed gives the same cover, on any number of threads"),
           command
               .number("--time-limit", search.time_limit,
                       "End the search after this long, with the best cover so far", 0)
               .value_name("SECONDS"),
           command.input("--init", arguments.init,
                         "Start from this cover, to resume a run or refine another tool's result"),
           add_layout_flag(command, "--cover-format", arguments.init_options, "--init"),
           command.choice("--engine", search.engine,
                          "The reference is the paper's algorithm on one thread"),
           command.flag("--verify", search.verify,
                        "Recompute all counts after every phase, and fail on a difference (slow)"),
       }) {
    flag.group("Searching");
  }
}

}  // namespace

void add_detect_command(Command program) {
  const Command command =
      program.subcommand("detect", "Find the overlapping communities of a graph");
  DetectArguments& arguments = command.runs(run_detect);
  arguments.outputs.cover = '-';
  add_cover_outputs(command, arguments.outputs,
                    "Write the cover here: one community a line, or by extension a table (.tsv, "
                    ".csv), .json, .graphml or .gexf")
      .shows_default("standard output");
  for (const Flag flag : {
           command.output("--report", arguments.report,
                          "Write an HTML page on which to explore the result"),
           command.output("--summary", arguments.summary,
                          "Write the run's settings, figures and times as JSON"),
           command.output("--saveMOSESscores", arguments.scores,
                          "Write each community's gain in bits and size, as the method's original "
                          "program does"),
       }) {
    flag.group(kWritingHeading);
  }
  add_search_flags(command, arguments);
  add_graph_input(command, arguments.graph);
  command.footer(
      "A cover is a set of communities; a node may be in many of them, or in none. Their number\n"
      "is chosen by the model. Ctrl-C stops the search and keeps the best cover so far.\n\n"
      "Examples:\n"
      "  moses detect graph.txt -o cover.txt\n"
      "  moses detect edges.csv -o members.csv --communities sizes.csv --report page.html\n"
      "  moses detect weighted.csv --model groups --count 5\n"
      "  moses detect graph.txt --init cover.txt --preset strong -o better.txt");
}

}  // namespace moses::cli
