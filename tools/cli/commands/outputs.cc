#include "tools/cli/commands/outputs.h"

#include "absl/strings/str_cat.h"

namespace moses::cli {

Flag add_cover_outputs(Command command, CoverOutputs& outputs, const std::string& cover_help) {
  const Flag cover = command.output("-o,--output", outputs.cover, cover_help);
  command.setting("output-format").group(kWritingHeading);
  command
      .output("--communities", outputs.communities,
              "Write a table of each community's size, edges, density, conductance and gain")
      .group(kWritingHeading);
  return cover.group(kWritingHeading);
}

void Writes::add(const absl::Status& status) {
  reader_left_ = reader_left_ || absl::IsCancelled(status);
  if (status.ok() || absl::IsCancelled(status)) return;
  if (!status_.ok()) console_.error(absl::StrCat(status_.message()));
  status_ = status;
}

}  // namespace moses::cli
