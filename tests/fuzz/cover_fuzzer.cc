// Any bytes give a valid cover or a printable error. A cover that was read survives being written
// in each format and read again.
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "io/cover/read.h"
#include "io/cover/write.h"
#include "io/message.h"

namespace moses {
namespace {

void require(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "not true: %s\n", claim);
  std::abort();
}

void check(const absl::StatusOr<CoverFile>& file, NodeId nodes) {
  if (!file.ok()) {
    const std::string message(file.status().message());
    require(!message.empty() && printable(message) == message, "the error is printable");
    return;
  }
  for (const Community& members : file->cover) {
    require(!members.empty() && members.back() < nodes, "members are nodes");
    require(std::ranges::adjacent_find(members, std::greater_equal()) == members.end(),
            "members ascend");
  }
}

void check_round_trip(Pool& pool, const LabelledGraph& input, const Cover& cover,
                      CoverFormat format) {
  const int memory = memfd_create("cover", 0);
  const std::string path = "/dev/fd/" + std::to_string(memory);
  absl::StatusOr<OutputFile> file = OutputFile::open(path);
  require(file.ok() && write_cover(pool, *file, input, cover, {.format = format}).ok(),
          "the cover is written");
  const absl::StatusOr<CoverFile> again = read_cover(pool, path, input.labels);
  require(again.ok() && again->cover == cover, "the cover reads back");
  close(memory);
}

void read_and_write(std::string_view bytes) {
  static Pool pool(1);
  const absl::StatusOr<Text> text = borrow_text(pool, bytes, "cover");
  if (!text.ok()) return;
  std::optional<std::size_t> level;  // The size decides it, as it does a graph's options.
  if (bytes.size() % 3 > 0) level = bytes.size() % 3;
  for (const auto& [name, layout] : kNames<CoverLayout>) {
    Labels labels;
    const absl::StatusOr<CoverFile> file =
        parse_cover(pool, *text, {}, &labels, {.layout = layout, .level = level});
    check(file, labels.size());
    ReadCoverOptions of_graph = {.level = level};
    for (NodeId v = 0; bytes.size() % 2 == 0 && v < labels.size(); ++v)
      of_graph.vertex_numbers.push_back(std::to_string(v + 1));
    check(parse_cover(pool, *text, labels, nullptr, of_graph), labels.size());
  }

  LabelledGraph input;
  const absl::StatusOr<CoverFile> file =
      parse_cover(pool, *text, {}, &input.labels, {.level = level});
  check(file, input.labels.size());
  if (!file.ok()) return;
  input.graph = *Graph::from_edges(input.labels.size(), {}, 1);
  for (const CoverFormat format :
       {CoverFormat::kPlain, CoverFormat::kTsv, CoverFormat::kCsv, CoverFormat::kJson}) {
    check_round_trip(pool, input, file->cover, format);
  }
}

}  // namespace
}  // namespace moses

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  moses::read_and_write({reinterpret_cast<const char*>(data), size});
  return 0;
}
