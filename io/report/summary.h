#pragma once

#include <string>

#include "io/report/origin.h"
#include "io/report/subject.h"

namespace moses::report {

// The figures and charts of the whole graph at one level, as a JSON object. The charts are binned,
// so those of all levels stay under 300 kB whatever the graph.
std::string summary_json(const Subject& subject, const ShownLevel& level, const Origin& origin);

}  // namespace moses::report
