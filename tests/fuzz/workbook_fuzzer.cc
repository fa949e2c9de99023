// The bytes are every part of a workbook, as no mutation would get past a zip's checksums. Each
// part is given the root that its reader wants, and skips the elements of the others.
#include "io/text/workbook.h"
#include "tests/fuzz/checks.h"

namespace moses::fuzz {
namespace {

void read_parts(std::string_view bytes) {
  const auto read_part = [&](const std::string& path) {
    const std::string root = path == kUsualMainPart      ? "workbook"
                             : path.ends_with(".rels")   ? "Relationships"
                             : path.ends_with("strings") ? "sst"
                                                         : "worksheet";
    return Bytes::copy(absl::StrCat("<", root, ">", std::string(bytes), "</", root, ">"));
  };
  Text text;
  const absl::StatusOr<Bytes> csv = read_workbook(read_part, kUsualMainPart, {}, text);
  if (!csv.ok()) return require_printable(absl::StrCat(csv.status().message()));
  require_sound(
      parse_graph(csv->view(), "input", {.delimiter = ',', .max_nodes = 2000, .threads = 1}));
}

}  // namespace
}  // namespace moses::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  moses::fuzz::read_parts(moses::fuzz::bytes_of(data, size));
  return 0;
}
