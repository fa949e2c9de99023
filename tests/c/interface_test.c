// Uses the whole C interface as a host would. It writes into the current folder.
#define _POSIX_C_SOURCE 200809L  // NOLINT(readability-identifier-naming)

#include <moses/c.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static moses_error error;

static void check(int holds, int line) {
  if (holds) return;
  fprintf(stderr, "line %d failed; the last message was: %s\n", line, error.message);
  exit(1);
}

#define CHECK(condition) check(condition, __LINE__)
#define SUCCEEDS(call) CHECK((call) == MOSES_OK)
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(error.message, words) != NULL)

enum { kSize = 10, kCliques = 400, kNodes = kSize * kCliques, kPairs = kSize * (kSize - 1) / 2 };

static uint32_t* put_clique(uint32_t* ends, uint32_t first) {
  for (uint32_t v = 0; v < kSize; ++v) {
    for (uint32_t u = 0; u < v; ++u) {
      *ends++ = first + u;
      *ends++ = first + v;
    }
  }
  return ends;
}

static moses_graph* make_cliques(void) {
  static uint32_t ends[2 * kPairs * kCliques];
  uint32_t* at = ends;
  for (uint32_t first = 0; first < kNodes; first += kSize) at = put_clique(at, first);
  moses_graph* graph = NULL;
  SUCCEEDS(moses_graph_from_edges(kNodes, kPairs * kCliques, ends, NULL, NULL, &graph, &error));
  return graph;
}

// Returns the graph if it finds the cliques.
static void* search(void* graph) {
  moses_result* result = NULL;
  const int is_right = moses_detect(graph, NULL, &result, NULL) == MOSES_OK &&
                       moses_result_communities(result) == kCliques;
  moses_result_free(result);
  return is_right ? graph : NULL;
}

static void test_threads_and_a_forked_child(moses_graph* graph) {
  pthread_t threads[4];
  for (int i = 0; i < 4; ++i) CHECK(pthread_create(&threads[i], NULL, search, graph) == 0);
  for (int i = 0; i < 4; ++i) {
    void* answer = NULL;
    CHECK(pthread_join(threads[i], &answer) == 0 && answer == graph);
  }
  const pid_t child = fork();
  if (child == 0) {
    alarm(120);  // only a hang takes this long
    _exit(search(graph) == graph ? 0 : 1);
  }
  int status = 1;
  CHECK(waitpid(child, &status, 0) == child && status == 0);
}

static int stop_at_once(void* calls, const char* phase, int round, size_t communities,
                        double ratio) {
  *(int*)calls += phase[0] != '\0' && round >= 0 && communities <= kCliques && ratio > 0;
  return 1;
}

static moses_outcome outcome_of(const moses_graph* graph, const moses_options* options) {
  moses_result* result = NULL;
  SUCCEEDS(moses_detect(graph, options, &result, &error));
  const moses_outcome outcome = moses_result_outcome(result);
  moses_result_free(result);
  return outcome;
}

static void test_each_way_to_stop(const moses_graph* graph, moses_options* options) {
  int calls = 0;
  moses_options_set_progress(options, stop_at_once, &calls);
  CHECK(outcome_of(graph, options) == MOSES_STOPPED && calls > 0);
  moses_options_set_progress(options, NULL, NULL);
  moses_stop* stop = NULL;
  SUCCEEDS(moses_stop_new(&stop, &error));
  moses_options_set_stop(options, stop);
  CHECK(outcome_of(graph, options) == MOSES_FINISHED);
  moses_stop_request(stop);
  moses_stop_free(stop);
  CHECK(outcome_of(graph, options) == MOSES_STOPPED);
  moses_options_set_stop(options, NULL);
  SUCCEEDS(moses_options_set(options, "time-limit", "0", &error));
  CHECK(outcome_of(graph, options) == MOSES_TIME_LIMIT);
  SUCCEEDS(moses_options_set(options, "time-limit", "", &error));
}

static void test_errors(const moses_graph* graph, moses_options* options) {
  const uint32_t ends[] = {0, 5};
  moses_graph* made = NULL;
  moses_result* result = NULL;
  FAILS(moses_graph_from_edges(2, 1, ends, NULL, NULL, &made, &error), MOSES_INVALID, "node 5");
  FAILS(moses_graph_from_edges(2, 1, NULL, NULL, NULL, &made, &error), MOSES_INVALID, "NULL");
  FAILS(moses_graph_from_edges(2, SIZE_MAX, ends, NULL, NULL, &made, &error), MOSES_OUT_OF_MEMORY,
        "memory");
  FAILS(moses_graph_read("absent.txt", NULL, &made, &error), MOSES_NOT_FOUND, "absent.txt");
  FAILS(moses_options_set(options, "colour", "red", &error), MOSES_INVALID, "no such option");
  FAILS(moses_options_set(options, "threads", "-1", &error), MOSES_INVALID, "from 0 up");
  FAILS(moses_options_set(options, "preset", "best", &error), MOSES_INVALID, "fast, default");
  SUCCEEDS(moses_options_set(options, "count", "2", &error));
  FAILS(moses_detect(graph, options, &result, &error), MOSES_INVALID, "groups model");
  CHECK(made == NULL && result == NULL);

  // A long message ends at a whole letter.
  char name[2001] = {0};
  for (int i = 0; i < 2000; ++i) name[i] = "\xc3\xa9"[i % 2];
  CHECK(moses_options_set(options, name, "", &error) == MOSES_INVALID &&
        strlen(error.message) == 1022);
}

static void count_note(void* notes, const char* note) {
  *(int*)notes += strstr(note, "self-loop") != NULL;
}

static void test_weights_and_files(moses_options* options) {
  FILE* file = fopen("graph.txt", "w");
  CHECK(file != NULL);
  for (int v = 0; v < 12; ++v) {
    for (int u = 0; u <= v; ++u)
      fprintf(file, "%c;%c;%d\n", 'a' + u, 'a' + v, u % 2 == v % 2 ? 9 : 1);
  }
  CHECK(fclose(file) == 0);
  int notes = 0;
  moses_options_set_notes(options, count_note, &notes);
  SUCCEEDS(moses_options_set(options, "model", "groups", &error));
  SUCCEEDS(moses_options_set(options, "delimiter", ";", &error));
  moses_graph* graph = NULL;
  moses_result* result = NULL;
  SUCCEEDS(moses_graph_read("graph.txt", options, &graph, &error));
  moses_options_set_notes(options, NULL, NULL);
  SUCCEEDS(moses_detect(graph, options, &result, &error));
  size_t size = 0;
  CHECK(*moses_graph_label(graph, moses_community_members(result, 0)[1], &size) == 'c');
  CHECK(size == 1 && notes == 1 && moses_graph_edges(graph) == 66);
  moses_graph_free(graph);
  CHECK(moses_result_beyond_chance(result) == 1 && moses_result_node_weights(result)[0] > 0.9);
  CHECK(moses_result_p_in(result) > moses_result_p_out(result) && moses_result_ratio(result) < 1);
  CHECK(moses_community_strengths(result, 1)[5] > 0 && moses_community_gain(result, 1) > 0);
  CHECK(moses_community_size(result, 2) == 0 && moses_community_members(result, 2) == NULL);
  SUCCEEDS(moses_result_write(result, "cover.json", NULL, &error));
  CHECK(moses_result_write(result, "/dev/full", NULL, &error) == MOSES_IO_FAILED);
  moses_result_free(result);
}

static void test_scoring_a_csr_graph(moses_options* options) {
  const uint64_t offsets[] = {0, 2, 3, 4, 4};
  const uint32_t heads[] = {1, 2, 2, 3};
  const double weights[] = {5, 5, 5, 1};
  const uint64_t starts[] = {0, 3};
  const uint32_t members[] = {0, 1, 2};
  moses_graph* graph = NULL;
  moses_result* result = NULL;
  SUCCEEDS(moses_graph_from_csr(4, offsets, heads, weights, NULL, &graph, &error));
  CHECK(moses_graph_label(graph, 0, NULL) == NULL);
  SUCCEEDS(moses_options_set_initial_cover(options, 1, starts, members, &error));
  SUCCEEDS(moses_score(graph, options, &result, &error));
  CHECK(moses_community_density(result, 0) > 0 && moses_result_objective(result) < 0);
  moses_result_free(result);
  moses_graph_free(graph);
}

static void test_updates(const moses_graph* graph) {
  moses_tracker* tracker = NULL;
  moses_batch* batch = NULL;
  SUCCEEDS(moses_tracker_new(graph, NULL, &tracker, &error));
  SUCCEEDS(moses_tracker_save(tracker, "saved.moses", &error));
  moses_tracker_free(tracker);
  SUCCEEDS(moses_tracker_load("saved.moses", NULL, &tracker, &error));

  uint32_t ends[2 * kPairs];
  const uint32_t leaver = kSize;
  SUCCEEDS(moses_batch_new(&batch, &error));
  put_clique(ends, 0);
  SUCCEEDS(moses_batch_remove_edges(batch, kPairs, ends, &error));
  SUCCEEDS(moses_batch_remove_nodes(batch, 1, &leaver, &error));
  put_clique(ends, kNodes);
  SUCCEEDS(moses_batch_add_edges(batch, kPairs, ends, NULL, &error));
  FAILS(moses_tracker_update(tracker, batch, NULL, &error), MOSES_INVALID, "refused");
  SUCCEEDS(moses_batch_add_nodes(batch, kSize, NULL, &error));
  SUCCEEDS(moses_tracker_update(tracker, batch, NULL, &error));
  moses_batch_free(batch);

  moses_result* result = NULL;
  moses_graph* now = NULL;
  SUCCEEDS(moses_tracker_result(tracker, &result, &error));
  SUCCEEDS(moses_tracker_graph(tracker, &now, &error));
  moses_tracker_free(tracker);
  const moses_change expected[] = {
      {MOSES_BORN, kCliques + 1, 0}, {MOSES_ENDED, 1, 0}, {MOSES_CHANGED, 2, 0}};
  CHECK(moses_result_changes(result) == 3 && moses_result_change(result, 3).id == 0);
  for (size_t i = 0; i < 3; ++i) {
    const moses_change change = moses_result_change(result, i);
    CHECK(change.kind == expected[i].kind && change.id == expected[i].id);
  }
  CHECK(moses_community_id(result, 0) == 3 && moses_graph_nodes(now) == kNodes + kSize);
  moses_graph_free(now);
  moses_result_free(result);
}

int main(void) {
  moses_graph* graph = make_cliques();
  moses_options* options = NULL;
  SUCCEEDS(moses_options_new(&options, &error));
  test_threads_and_a_forked_child(graph);
  test_each_way_to_stop(graph, options);
  test_errors(graph, options);
  test_weights_and_files(options);
  test_scoring_a_csr_graph(options);
  test_updates(graph);
  moses_options_free(options);
  moses_graph_free(graph);
  printf("ok %s\n", moses_version());
  return 0;
}
