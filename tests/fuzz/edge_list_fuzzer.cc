// Also holds the parallel scan, in chunks of a few bytes, against the plain one.
#include "io/formats/delimited/edge_scan.h"
#include "io/table/edge_layout.h"
#include "tests/fuzz/checks.h"
#include "tests/io/graph_files.h"

namespace moses::fuzz {
namespace {

void compare_scans(std::string_view bytes) {
  static Pool pool(1);
  absl::StatusOr<Text> text = borrow_text(pool, bytes, "input");
  if (!text.ok()) return;
  ReadOptions options;
  if (bytes.size() % 3 == 0) options.min_weight = 1.5;
  if (bytes.size() % 5 == 0) options.header = bytes.size() % 2 == 0;
  if (bytes.size() % 7 == 0) options.columns = {"3", "source"};
  const Sample sample = take_sample(text->view(), std::nullopt);
  InputInfo info;
  const absl::StatusOr<EdgeLayout> layout =
      find_edge_layout(sample, find_heading(sample, options), options, info);
  if (!layout.ok()) return;
  require(outline(pool, scan_edges(pool, *text, *layout, 1 + bytes.size() % 32), *layout) ==
          outline(pool, scan_edges_plainly(*text, *layout), *layout));
}

}  // namespace
}  // namespace moses::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  moses::fuzz::read_and_check(moses::fuzz::bytes_of(data, size), moses::InputFormat::kEdgeList);
  moses::fuzz::compare_scans(moses::fuzz::bytes_of(data, size));
  return 0;
}
