// What the commands that search share: their flags, their files and their closing words.
#pragma once

#include <optional>
#include <string>

#include "tools/cli/commands/inputs.h"
#include "tools/cli/commands/outputs.h"

namespace moses::cli {

struct SearchArguments {
  std::string graph;
  std::string nodes;
  std::string start;  // the cover that it starts from, if any
  CoverOutputs outputs;
  std::string summary;
  std::string report;
  std::string scores;
};

inline constexpr const char* kSearchingHeading = "Searching";

void add_search_outputs(Command command, SearchArguments& arguments);

struct SearchFiles {
  std::optional<OutputFile> cover;
  TableFiles tables;
  std::optional<OutputFile> scores;
  std::optional<OutputFile> report;
  std::optional<OutputFile> summary;
};

absl::Status open_files(Session& session, const SearchArguments& arguments, SearchFiles& files);

// With the progress line. From here on, an interrupt only ends the search.
void begin_search(Session& session);

absl::Status write_results(Session& session, SearchFiles& files, const api::Answer& answer);

}  // namespace moses::cli
