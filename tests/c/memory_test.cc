// Lets memory run out at many points of each call. The call must say so, and the process go on.
#include <gtest/gtest.h>
#include <moses/c.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <new>
#include <string>
#include <vector>

namespace {

constexpr long kPlenty = 1L << 60;
std::atomic<long> allocations_left = kPlenty;

void* allocate(std::size_t size, std::size_t alignment) {
  void* memory = nullptr;
  if (--allocations_left < 0 || posix_memalign(&memory, alignment, size) != 0)
    throw std::bad_alloc();
  return memory;
}

// Allows ever more allocations, until the call succeeds.
template <typename Call>
void starve(Call call) {
  int failures = 0;
  for (long allowed = 0;; allowed += 1 + allowed / 16, ++failures) {
    moses_error error;
    allocations_left = allowed;
    const moses_status status = call(&error);
    allocations_left = kPlenty;
    if (status == MOSES_OK) break;
    ASSERT_EQ(status, MOSES_OUT_OF_MEMORY) << allowed << ": " << error.message;
  }
  EXPECT_GT(failures, 0);
}

moses_status make_graph(moses_error* error) {
  constexpr std::array<std::uint32_t, 2> kEdge = {0, 1};
  moses_graph* graph = nullptr;
  const moses_status status =
      moses_graph_from_edges(100'000, 1, kEdge.data(), nullptr, nullptr, &graph, error);
  moses_graph_free(graph);
  return status;
}

// Each try is in a new process, whose scheduler is not set up yet.
TEST(MemoryDeathTest, RunningOutAtTheFirstUseHangsNoLaterOne) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  for (long allowed = 0; allowed < 24; ++allowed) {
    const auto fail_and_retry = [&] {
      allocations_left = allowed;
      make_graph(nullptr);
      allocations_left = kPlenty;
      std::exit(make_graph(nullptr));
    };
    EXPECT_EXIT(fail_and_retry(), ::testing::ExitedWithCode(MOSES_OK), "") << allowed;
  }
}

TEST(Memory, RunningOutIsAStatus) {
  ASSERT_EQ(make_graph(nullptr), MOSES_OK);  // or the rest would run on one thread
  std::vector<std::uint32_t> ends;
  const std::string folder = ::testing::TempDir() + "moses-starved-" + std::to_string(getpid());
  std::filesystem::create_directory(folder);
  const std::string edges = folder + "/edges.txt";
  const std::string saved = folder + "/tracker.moses";
  const std::string cover = folder + "/cover.json";
  std::ofstream file(edges);
  for (std::uint32_t v = 0; v < 3000; ++v) {
    for (std::uint32_t u = v / 10 * 10; u < v; ++u) {
      file << 'n' << 1000 + u << " n" << 1000 + v << " 1.5\n";
      if (v < 10) ends.insert(ends.end(), {u, v});
    }
  }
  file.close();
  for (const char* model : {"moses", "degree-corrected", "groups"}) {
    SCOPED_TRACE(model);
    moses_options* options = nullptr;
    moses_graph* graph = nullptr;
    moses_tracker* tracker = nullptr;
    moses_batch* batch = nullptr;
    moses_result* result = nullptr;
    starve([&](moses_error* error) { return moses_options_new(&options, error); });
    ASSERT_EQ(moses_options_set(options, "model", model, nullptr), MOSES_OK);
    starve([&](moses_error* error) {
      return moses_graph_read(edges.c_str(), options, &graph, error);
    });
    starve([&](moses_error* error) { return moses_tracker_new(graph, options, &tracker, error); });
    starve([&](moses_error* error) { return moses_batch_new(&batch, error); });
    starve([&](moses_error* error) {
      return moses_batch_remove_edges(batch, 30, ends.data(), error);
    });
    // This would be refused if a failed try had removed the edges.
    starve(
        [&](moses_error* error) { return moses_tracker_update(tracker, batch, options, error); });
    starve([&](moses_error* error) { return moses_tracker_save(tracker, saved.c_str(), error); });
    moses_tracker_free(tracker);
    starve([&](moses_error* error) {
      return moses_tracker_load(saved.c_str(), options, &tracker, error);
    });
    starve([&](moses_error* error) { return moses_tracker_result(tracker, &result, error); });
    starve([&](moses_error* error) {
      return moses_result_write(result, cover.c_str(), options, error);
    });
    EXPECT_GE(moses_result_communities(result), 299);
    moses_result_free(result);
    moses_batch_free(batch);
    moses_tracker_free(tracker);
    moses_graph_free(graph);
    moses_options_free(options);
  }
  std::filesystem::remove_all(folder);
}

}  // namespace

void* operator new(std::size_t size) { return allocate(size, alignof(std::max_align_t)); }
void* operator new(std::size_t size, std::align_val_t alignment) {
  return allocate(size, static_cast<std::size_t>(alignment));
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  std::free(memory);
}
