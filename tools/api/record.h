// What a cover records of the options that made it, and how a later run reads that.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph/options/option.h"
#include "moses/cover_file.h"
#include "moses/detect.h"

namespace moses::api {

using Record = std::vector<Parameter>;

// Those of the table that have at least this reach, and suit the model.
Record record_of(const OptionTable& table, Reach least, Model model = {});
// The same with what became of the weights of the graph as it was seen. A fit has its own model, so
// that is left out. `init` names the initial cover.
Record record_of(const Options& options, Reach least, const Graph& seen,
                 const std::string& init = "");

std::string text_of(const Parameter& parameter);
std::optional<std::string> recorded(const Record& record, std::string_view key);

// Whether its model has had another objective since.
bool has_earlier_objective(const Record& record);

// Those options that a later run may inherit. `has_weights` is of the graph that the cover is of.
Options recorded_options(const Record& record, bool has_weights);

}  // namespace moses::api
