// What a search tells a person when it ends.
#pragma once

#include <optional>
#include <string>

#include "moses/cover_file.h"
#include "moses/detect.h"
#include "tools/cli/session.h"

namespace moses::cli {

void say_summary(Session& session, const Graph& graph, const Result& result,
                 const api::CoverFigures& figures);

// With a row for each level, on standard output if that is the result.
absl::Status say_levels(Session& session, const api::Levels& levels, bool is_result);

std::string how_to_resume(const OutputFile& cover, std::optional<CoverFormat> format);

}  // namespace moses::cli
