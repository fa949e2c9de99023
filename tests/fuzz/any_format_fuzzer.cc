// Also reads the bytes as a batch of changes, whose rows must be edges among the file's nodes.
#include <sys/mman.h>
#include <unistd.h>

#include <utility>

#include "io/read.h"
#include "tests/fuzz/checks.h"

namespace moses::fuzz {
namespace {

void read_as_batch(std::string_view bytes) {
  static Pool pool(1);
  const int memory = memfd_create("batch", 0);
  require(std::cmp_equal(pwrite(memory, bytes.data(), bytes.size(), 0), bytes.size()));
  EdgeList rows;
  const absl::StatusOr<GraphFile> file =
      read_rows(pool, absl::StrCat("/dev/fd/", memory), options_for(bytes, std::nullopt), rows);
  close(memory);
  require_sound(file);
  if (!file.ok()) return;
  require(rows.weights.empty() || rows.weights.size() == rows.edges.size());
  for (const Edge edge : rows.edges) require(std::max(edge.u, edge.v) < file->graph.num_nodes());
}

}  // namespace
}  // namespace moses::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  moses::fuzz::read_and_check(moses::fuzz::bytes_of(data, size), std::nullopt);
  moses::fuzz::read_as_batch(moses::fuzz::bytes_of(data, size));
  return 0;
}
