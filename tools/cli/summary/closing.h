// What `moses detect` tells a person when it ends.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graph/measure/statistics.h"
#include "moses/cover_file.h"
#include "moses/detect.h"
#include "tools/cli/session.h"

namespace moses::cli {

// Notes on a result that may surprise: cut short, empty, or under the less suitable model.
std::vector<std::string> advice_on(const Graph& graph, const Result& result);

void say_summary(Session& session, const Graph& graph, const Result& result,
                 const CoverStatistics& statistics);

std::string how_to_resume(const OutputFile& cover, std::optional<CoverFormat> format);

}  // namespace moses::cli
