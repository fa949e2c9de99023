// Any bytes give a printable error, or attributes that survive in the table of nodes.
#include "io/cover/tables.h"
#include "io/nodes/read.h"
#include "tests/fuzz/checks.h"

namespace moses::fuzz {
namespace {

void read_and_name(std::string_view bytes) {
  static Pool pool(1);
  static const GraphFile kGraph =
      parse_graph("1 2\n2 3\n3 4\n4 5\n5 6\n6 7\n7 8\n8 9\n9 a\na b\nb c\nc d\nd e\ne f\n", "graph",
                  {.format = InputFormat::kEdgeList, .header = false, .threads = 1})
          .value();
  const absl::StatusOr<Text> text = borrow_text(pool, bytes, "nodes");
  if (!text.ok()) return;
  const absl::StatusOr<NodesFile> file =
      parse_nodes(pool, *text, kGraph.labels, bytes.size() % 7 == 0 ? "2" : "");
  if (!file.ok()) return require_printable(absl::StrCat(file.status().message()));
  for (const std::string& note : file->notes) require_printable(note);
  require(check_attributes(file->attributes, kGraph.labels.size()).ok());

  const Cover cover = {{0, 1, 2, 3, 4, 5, 6}, {6, 7, 8, 9, 10, 11, 12, 13}};
  const std::vector<Column> table =
      whole_table(pool, CoverTable::kNodes, kGraph, cover, {.attributes = file->attributes});
  std::set<std::string_view> names;
  for (const Column& column : table) require(names.insert(column.name).second);
  require(std::get<Column::Texts>(table.back().values) == file->attributes.back().values);
}

}  // namespace
}  // namespace moses::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  moses::fuzz::read_and_name(moses::fuzz::bytes_of(data, size));
  return 0;
}
