#include "tools/cli/commands/search.h"

#include "absl/strings/str_format.h"
#include "tools/api/changes.h"
#include "tools/api/facts.h"
#include "tools/cli/closing.h"

namespace moses::cli {

void add_search_outputs(Command command, SearchArguments& arguments) {
  arguments.outputs.cover = '-';
  add_cover_outputs(command, arguments.outputs,
                    "Write the cover here: one community a line, or by extension a table (.tsv, "
                    ".csv), .json, .graphml or .gexf")
      .shows_default("standard output");
  for (const Flag& flag : {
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
  add_nodes_input(command, arguments.nodes);
}

absl::Status open_files(Session& session, const SearchArguments& arguments, SearchFiles& files) {
  absl::Status status = files.tables.open(session, arguments.outputs);
  status.Update(session.open_output(arguments.scores, files.scores));
  status.Update(session.open_output(arguments.report, files.report));
  status.Update(session.open_output(arguments.summary, files.summary));
  // A run that resumes may put its cover in the place of the one it started from.
  if (arguments.outputs.cover != "-") session.allow_replacing(arguments.start);
  status.Update(session.open_output(arguments.outputs.cover, files.cover));
  return status;
}

void begin_search(Session& session) {
  Options& options = session.job().settings().search;
  Console& console = session.console();
  if (console.shows_progress()) {
    options.on_progress = [&console, clock = Stopwatch()](const Progress& progress) {
      const std::string runs =
          progress.runs > 1
              ? absl::StrFormat("%d of %d runs done, ", progress.finished_runs, progress.runs)
              : "";
      console.progress(absl::StrFormat(
          "%.0f s, %sround %d, %s: %d communities, ratio %.4f", clock.seconds(), runs,
          progress.round, std::string(progress.phase), progress.communities, progress.ratio));
    };
  }
  console.progress("searching");
  options.stop = session.interrupts().defer();
}

absl::Status write_results(Session& session, SearchFiles& files, const api::Answer& answer) {
  api::Job& job = session.job();
  Console& console = session.console();
  console.clear_progress();
  Writes writes(console);
  writes.add(job.write_cover(*files.cover, answer));
  const bool saved = writes.status().ok();
  const api::CoverFigures figures = job.figures_of(answer);
  files.tables.write(job, answer, writes);
  if (files.scores) writes.add(job.write_scores(*files.scores, answer));
  if (files.report && session.interrupts().requested()) {
    job.note({"No report was written, so as to stop quickly; 'moses report' makes one."});
  } else if (files.report) {
    writes.add(job.write_report(*files.report, answer));
  }
  for (const std::string& advice : api::advice_on(answer, figures)) job.note({advice});
  if (files.summary) {
    files.summary->write(api::summary_of(answer, figures, job.log()));
    writes.add(files.summary->commit());
  }
  if (writes.status().ok() && !writes.reader_left()) {
    say_summary(session, answer.input.graph(), *answer.result, figures);
    if (answer.is_update) console.say(api::changes_in_words(*answer.result));
  }
  if (saved && session.interrupts().requested())
    console.error(answer.is_update ? "interrupted; the best cover so far was written"
                                   : how_to_resume(*files.cover, job.settings().output_format));
  return writes.status();
}

}  // namespace moses::cli
