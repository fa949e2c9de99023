#include "tools/cli/commands/search.h"

#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "io/message.h"
#include "io/report/origin.h"
#include "tools/cli/summary/changes.h"
#include "tools/cli/summary/closing.h"
#include "tools/cli/summary/facts.h"
#include "tools/cli/summary/timing.h"

namespace moses::cli {
namespace {

std::vector<Parameter> parameters_of(const SearchArguments& arguments, const Graph& graph) {
  std::vector<Parameter> parameters =
      api::parameters_of(graph, arguments.search, arguments.updates ? "" : arguments.start);
  if (const std::optional<double> weight = arguments.graph.options.min_weight) {
    parameters.push_back({"min_weight", *weight});
  }
  return parameters;
}

absl::Status write_summary(Session& session, OutputFile& file, const SearchArguments& arguments,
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
  if (arguments.updates) json.add("changes", changes_as_json(result.changes));
  json.add("degree_dispersion", result.degree_dispersion).add("notes", session.console().noted());
  add_timing(json, session.job().ledger().phases());
  file.write(json.text());
  return file.commit();
}

}  // namespace

void add_search_outputs(Command command, SearchArguments& arguments) {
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
}

void add_search_flags(Command command, SearchArguments& arguments) {
  Options& search = arguments.search;
  for (const Flag flag : {
           command.choice("--preset", search.preset, "Trade time for fit"),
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
           command.choice("--engine", search.engine,
                          "The reference is the paper's algorithm on one thread"),
           command.flag("--verify", search.verify,
                        "Recompute all counts after every phase, and fail on a difference (slow)"),
       }) {
    flag.group(kSearchingHeading);
  }
}

absl::Status open_files(Session& session, const SearchArguments& arguments, SearchFiles& files) {
  absl::Status status = session.open_output(arguments.outputs.communities, files.communities);
  status.Update(session.open_output(arguments.scores, files.scores));
  status.Update(session.open_output(arguments.report, files.report));
  status.Update(session.open_output(arguments.summary, files.summary));
  // A run that resumes may put its cover in the place of the one it started from.
  if (arguments.outputs.cover != "-") session.allow_replacing(arguments.start);
  status.Update(session.open_output(arguments.outputs.cover, files.cover));
  return status;
}

Options begin_search(Session& session, Options options) {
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
  return options;
}

absl::Status write_results(Session& session, const SearchArguments& arguments, SearchFiles& files,
                           const GraphFile& input, const Result& result) {
  api::Job& job = session.job();
  Console& console = session.console();
  console.clear_progress();
  Writes writes(console);
  writes.add(job.write_cover(*files.cover, input, result.cover,
                             {.format = arguments.outputs.format,
                              .fit = &result.fit,
                              .parameters = parameters_of(arguments, input.graph),
                              .ids = result.ids}));
  const bool saved = writes.status().ok();
  const api::CoverFigures figures = job.figures_of(input.graph, result);
  if (files.communities) {
    writes.add(job.write_communities(*files.communities, input.graph, result.cover, result.fit,
                                     result.ids));
  }
  if (files.scores) writes.add(job.write_scores(*files.scores, result.cover, result.fit));
  if (files.report && session.interrupts().requested()) {
    console.note("No report was written, so as to stop quickly; 'moses report' makes one.");
  } else if (files.report) {
    writes.add(job.write_report(*files.report, input, result.cover, result.fit,
                                {.title = name_for_page(arguments.graph.path),
                                 .parameters = parameters_of(arguments, input.graph),
                                 .ids = result.ids}));
  }
  console.notes(api::advice_on(input.graph, result, figures.node_coverage,
                               input.info.weighted && !arguments.graph.no_weights));
  if (files.summary) {
    writes.add(write_summary(session, *files.summary, arguments, input.graph, result, figures));
  }
  if (writes.status().ok() && !writes.reader_left()) {
    say_summary(session, input.graph, result, figures);
    if (arguments.updates) console.say(changes_in_words(result));
  }
  if (saved && session.interrupts().requested()) {
    console.error(how_to_resume(*files.cover, arguments.outputs.format));
  }
  return writes.status();
}

}  // namespace moses::cli
