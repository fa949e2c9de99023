// Excel's .xlsx: a zip of XML parts. One sheet becomes CSV, and is then read as any table is.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "io/text/text.h"

namespace moses {

inline constexpr const char* kUsualMainPart = "xl/workbook.xml";

using ReadPart = absl::FunctionRef<absl::StatusOr<Bytes>(const std::string& path)>;

// The path of the main part, if the archive says that it is a workbook.
std::optional<std::string> find_workbook(ReadPart read_part);

// Returns the sheet that is sought, with a line for each of its rows.
// Records the choice in `text`.
absl::StatusOr<Bytes> read_workbook(ReadPart read_part, const std::string& main_part,
                                    const Sought& sought, Text& text);

}  // namespace moses
