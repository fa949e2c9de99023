#include "tools/cli/commands/outputs.h"

#include "absl/strings/str_cat.h"

namespace moses::cli {

Flag add_cover_outputs(Command command, CoverOutputs& outputs, const std::string& cover_help) {
  const Flag cover = command.output("-o,--output", outputs.cover, cover_help);
  command.setting("output-format").group(kWritingHeading);
  auto& [communities, nodes, pairs] = outputs.tables;
  for (const Flag& flag : {
           command.output("--communities", communities,
                          "Write a table of each community's size, edges, density, conductance, "
                          "gain and label"),
           command.output("--per-node", nodes,
                          "Write a table of each node's main community, how many it has, and how "
                          "much it bridges them"),
           command.output("--pairs", pairs,
                          "Write a table of the members that two communities share, and the edges "
                          "between them"),
       }) {
    flag.group(kWritingHeading);
  }
  return cover.group(kWritingHeading);
}

absl::Status TableFiles::open(Session& session, const CoverOutputs& outputs) {
  absl::Status status;
  for (std::size_t i = 0; i < files_.size(); ++i)
    status.Update(session.open_output(outputs.tables[i], files_[i]));
  return status;
}

void Writes::add(const absl::Status& status) {
  reader_left_ = reader_left_ || absl::IsCancelled(status);
  if (status.ok() || absl::IsCancelled(status)) return;
  if (!status_.ok()) console_.error(absl::StrCat(status_.message()));
  status_ = status;
}

}  // namespace moses::cli
