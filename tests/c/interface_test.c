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
  FAILS(moses_options_set(options, "threads", "-1", &error), MOSES_INVALID, "from 0 to");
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

static void test_look_ups(void) {
  const uint32_t arcs[] = {0, 1, 1, 0, 1, 2};
  const char* labels[kSize + 1] = {"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "newcomer"};
  uint32_t ends[2 * kPairs];
  moses_graph* graph = NULL;
  moses_tracker* tracker = NULL;
  moses_tracker* before = NULL;
  moses_batch* batch = NULL;
  FILE* file = fopen("two.txt", "w");
  put_clique(ends, 0);
  for (int i = 0; i < 2 * kPairs; i += 2) {
    fprintf(file, "%s %s\n", labels[ends[i]], labels[ends[i + 1]]);
    fprintf(file, "z%u z%u\n", ends[i], ends[i + 1]);
  }
  fclose(file);
  SUCCEEDS(moses_graph_read("two.txt", NULL, &graph, &error));
  SUCCEEDS(moses_tracker_new(graph, NULL, &tracker, &error));
  moses_graph_free(graph);
  SUCCEEDS(moses_tracker_set_directed(tracker, 3, arcs, &error));
  SUCCEEDS(moses_tracker_copy(tracker, &before, &error));

  uint32_t nodes[2 * kSize];
  uint64_t id = 0;
  size_t count = 0;
  SUCCEEDS(moses_tracker_neighbors(tracker, 0, kSize, nodes, &count, &error));
  CHECK(count == kSize - 1 && nodes[0] == 1);
  SUCCEEDS(moses_tracker_place(tracker, count, nodes, NULL, 1, &id, NULL, &count, &error));
  CHECK(count == 1 && id == 1);

  for (size_t v = 0; v < kSize; ++v) {
    ends[2 * v] = 2 * kSize;
    ends[2 * v + 1] = (uint32_t)v;
  }
  SUCCEEDS(moses_batch_new(&batch, &error));
  SUCCEEDS(moses_batch_add_nodes(batch, 1, labels + kSize, &error));
  SUCCEEDS(moses_batch_add_edges(batch, kSize, ends, NULL, &error));
  SUCCEEDS(moses_batch_remove_edges(batch, 2, arcs + 2, &error));
  SUCCEEDS(moses_tracker_update(tracker, batch, NULL, &error));
  moses_batch_allow_missing(batch);
  FAILS(moses_tracker_update(tracker, batch, NULL, &error), MOSES_INVALID, "the label newcomer");
  moses_batch_free(batch);
  CHECK(moses_tracker_has_edge(tracker, 0, 1) && !moses_tracker_has_edge(tracker, 1, 0));
  CHECK(moses_tracker_edges(tracker) == moses_tracker_edges(before) + kSize - 1);
  CHECK(moses_tracker_nodes(tracker) == moses_tracker_nodes(before) + 1);
  moses_tracker_free(before);

  moses_change change;
  SUCCEEDS(moses_tracker_changes(tracker, 1, &change, &count, &error));
  CHECK(count == 1 && change.kind == MOSES_CHANGED && change.id == id);
  CHECK(moses_tracker_outcome(tracker) == MOSES_FINISHED);
  SUCCEEDS(moses_tracker_members(tracker, id, kSize + 1, nodes, &count, &error));
  CHECK(count == kSize + 1);
  char text[4];
  SUCCEEDS(moses_tracker_label(tracker, nodes[kSize], sizeof text, text, &count, &error));
  CHECK(count == 8 && strcmp(text, "new") == 0);
  SUCCEEDS(moses_tracker_node(tracker, "newcomer", nodes, &error));
  SUCCEEDS(moses_tracker_node(tracker, "nobody", nodes + 1, &error));
  CHECK(nodes[0] == 2 * kSize && nodes[1] == MOSES_NO_NODE);
  moses_tracker_free(tracker);
}

static char heard[1 << 14];

static void overhear(void* context, const char* text) {
  (void)context;
  strncat(heard, text, sizeof heard - strlen(heard) - 1);
}

static int has_heard(const char* words) {
  const int has = strstr(heard, words) != NULL;
  heard[0] = '\0';
  return has;
}

static int file_holds(const char* path, const char* words) {
  static char text[1 << 20];
  FILE* file = fopen(path, "r");
  CHECK(file != NULL);
  text[fread(text, 1, sizeof text - 1, file)] = '\0';
  fclose(file);
  return strstr(text, words) != NULL;
}

static void test_generating_and_comparing(void) {
  const char* const parameters[] = {"nodes", "200", "seed", "3", NULL};
  const char* const unknown[] = {"mu", "0.1", NULL};
  moses_graph* graph = NULL;
  moses_cover* covers[4] = {NULL};
  moses_result* result = NULL;
  moses_comparison found;
  FAILS(moses_generate("cliques", unknown, NULL, &graph, covers, &error), MOSES_INVALID, "'mu'");
  FAILS(moses_generate("trees", NULL, NULL, &graph, NULL, &error), MOSES_INVALID, "lfr");
  SUCCEEDS(moses_generate("cliques", parameters, NULL, &graph, &covers[0], &error));
  SUCCEEDS(moses_graph_info(graph, overhear, NULL, &error));
  CHECK(has_heard("\"nodes\": 200"));
  SUCCEEDS(moses_graph_write(graph, "drawn.txt", NULL, &error));
  SUCCEEDS(moses_detect(graph, NULL, &result, &error));
  SUCCEEDS(moses_result_cover(result, &covers[1], &error));
  SUCCEEDS(moses_compare(covers[0], covers[1], NULL, &found, &error));
  CHECK(found.nmi_max > 0.9 && found.nmi_lfk > 0.9 && found.omega > 0.9 && found.f1 > 0.9);

  // These two number their nodes differently.
  SUCCEEDS(moses_result_write(result, "drawn.csv", NULL, &error));
  SUCCEEDS(moses_result_write(result, "drawn.json", NULL, &error));
  SUCCEEDS(moses_cover_read("drawn.csv", NULL, NULL, &covers[2], &error));
  SUCCEEDS(moses_cover_read("drawn.json", NULL, NULL, &covers[3], &error));
  SUCCEEDS(moses_compare(covers[2], covers[3], NULL, &found, &error));
  CHECK(found.f1 == 1);
  size_t size = 0;
  const uint32_t* members = moses_cover_members(covers[3], 0, &size);
  CHECK(size == moses_community_size(result, 0));
  const char* label = moses_cover_label(covers[3], members[0], &size);
  char expected[16];
  snprintf(expected, sizeof expected, "%u", (unsigned)moses_community_members(result, 0)[0]);
  CHECK(size == strlen(expected) && memcmp(label, expected, size) == 0);
  const size_t count = moses_cover_communities(covers[3]);
  CHECK(moses_cover_id(covers[3], count - 1) == count && moses_cover_id(covers[3], count) == 0);
  CHECK(moses_cover_members(covers[3], count, &size) == NULL && size == 0);

  const moses_column* columns = NULL;
  SUCCEEDS(moses_result_columns(result, &columns, &size, &error));
  CHECK(size == 3 && columns[0].of == MOSES_OF_MEMBERSHIPS && strcmp(columns[1].name, "gain") == 0);
  CHECK(columns[1].size == count && columns[1].reals[2] == moses_community_gain(result, 2));
  SUCCEEDS(moses_result_write_communities(result, "sizes.csv", NULL, &error));
  SUCCEEDS(moses_result_write_scores(result, "scores.txt", NULL, &error));
  SUCCEEDS(moses_result_write_report(result, "page.html", NULL, &error));
  CHECK(file_holds("sizes.csv", "community,size,") && file_holds("scores.txt", "\t20\n"));
  CHECK(file_holds("page.html", "\"nodes\":200"));
  SUCCEEDS(moses_result_summary(result, overhear, NULL, &error));
  CHECK(has_heard("\"outcome\": \"finished\""));
  for (int i = 0; i < 4; ++i) moses_cover_free(covers[i]);
  moses_result_free(result);
  moses_graph_free(graph);
}

static void test_what_a_cover_records(void) {
  moses_options* options = NULL;
  moses_graph* graph = NULL;
  moses_cover* cover = NULL;
  moses_result* result = NULL;
  moses_tracker* tracker = NULL;
  FILE* file = fopen("recorded.json", "w");
  fputs(
      "{\"params\": {\"model\": \"groups\", \"count\": 1}, \"ids\": [41], "
      "\"communities\": [[\"9\", \"5\", \"7\"]]}",
      file);
  fclose(file);
  file = fopen("triangle.txt", "w");
  fputs("5 7\n7 9\n9 5\n", file);
  fclose(file);
  SUCCEEDS(moses_options_new(&options, &error));
  moses_options_set_notes(options, overhear, NULL);
  SUCCEEDS(moses_graph_read("triangle.txt", NULL, &graph, &error));
  SUCCEEDS(moses_cover_read("recorded.json", NULL, NULL, &cover, &error));

  SUCCEEDS(moses_update(graph, cover, graph, NULL, &result, &error));
  SUCCEEDS(moses_result_write(result, "updated.json", NULL, &error));
  CHECK(moses_community_id(result, 0) == 41 && file_holds("updated.json", "\"count\": 1"));
  moses_result_free(result);

  uint64_t id = 0;
  size_t count = 0;
  SUCCEEDS(moses_tracker_resume(graph, cover, NULL, &tracker, &error));
  SUCCEEDS(moses_tracker_communities_of(tracker, 2, 0, NULL, NULL, &count, &error));
  SUCCEEDS(moses_tracker_communities_of(tracker, 2, count, &id, NULL, &count, &error));
  CHECK(count == 1 && id == 41);
  moses_tracker_free(tracker);

  moses_options_set_cover(options, cover);
  moses_cover_free(cover);
  SUCCEEDS(moses_detect(graph, options, &result, &error));
  CHECK(has_heard("records another model; --model groups"));
  SUCCEEDS(moses_result_advice(result, overhear, NULL, &error));
  CHECK(has_heard("No community was found"));
  SUCCEEDS(moses_result_write(result, "resumed.json", NULL, &error));
  CHECK(file_holds("resumed.json", "\"init\": \"recorded.json\""));
  moses_result_free(result);

  const uint64_t offsets[] = {0, 2};
  const uint32_t members[] = {0, 1};
  SUCCEEDS(moses_cover_from_csr(1, offsets, members, &cover, &error));
  moses_options_set_cover(options, cover);
  moses_cover_free(cover);
  SUCCEEDS(moses_detect(graph, options, &result, &error));
  SUCCEEDS(moses_result_write(result, "resumed.json", NULL, &error));
  CHECK(file_holds("resumed.json", "\"init\": \"a cover of 1 communities\""));
  moses_result_free(result);

  FAILS(moses_cover_read("drawn.csv", graph, NULL, &cover, &error), MOSES_INVALID, "drawn.csv");
  SUCCEEDS(moses_cover_read("drawn.csv", NULL, NULL, &cover, &error));
  FAILS(moses_update(graph, cover, graph, NULL, &result, &error), MOSES_INVALID, "not a node");
  moses_cover_free(cover);
  moses_graph_free(graph);
  moses_options_free(options);
}

static void test_a_consensus(void) {
  const char* const parameters[] = {"nodes", "200", NULL};
  moses_graph* graph = NULL;
  moses_cover* truth = NULL;
  moses_options* options = NULL;
  moses_result* results[2] = {NULL};
  SUCCEEDS(moses_generate("cliques", parameters, NULL, &graph, &truth, &error));
  SUCCEEDS(moses_options_new(&options, &error));
  SUCCEEDS(moses_options_set(options, "runs", "3", &error));
  SUCCEEDS(moses_detect(graph, options, &results[0], &error));
  CHECK(moses_result_runs(results[0]) == 3 && moses_result_agreement(results[0]) > 0.9);

  const moses_cover* const covers[] = {truth, truth, NULL};
  FAILS(moses_consensus(graph, 3, covers, NULL, &results[1], &error), MOSES_INVALID, "NULL");
  FAILS(moses_consensus(graph, 1, covers, NULL, &results[1], &error), MOSES_INVALID, "from 2");
  SUCCEEDS(moses_consensus(graph, 2, covers, NULL, &results[1], &error));
  CHECK(moses_result_agreement(results[1]) == 1 && moses_result_beyond_chance(results[1]) == 1);
  const moses_column* columns = NULL;
  size_t count = 0;
  SUCCEEDS(moses_result_columns(results[1], &columns, &count, &error));
  CHECK(count == 5 && strcmp(columns[3].name, "confidence") == 0 && columns[3].reals[0] == 1);
  CHECK(columns[3].size == moses_cover_communities(truth));
  for (int i = 0; i < 2; ++i) moses_result_free(results[i]);
  moses_options_free(options);
  moses_cover_free(truth);
  moses_graph_free(graph);
}

static void test_attributes_and_tables(void) {
  const uint32_t ends[] = {0, 1, 1, 2, 0, 2, 2, 3, 3, 4, 4, 5, 3, 5};
  const char* const foods[] = {"rice", NULL, "salt", "oats", "kale", "lime"};
  const uint64_t offsets[] = {0, 3, 6};
  const uint32_t members[] = {0, 1, 2, 3, 4, 5};
  FILE* file = fopen("nodes.csv", "w");
  CHECK(file != NULL && fputs("id,shelf\n5,top\n", file) >= 0 && fclose(file) == 0);
  moses_graph* graphs[3] = {NULL};
  moses_result* results[2] = {NULL};
  moses_options* options = NULL;
  SUCCEEDS(moses_options_new(&options, &error));
  SUCCEEDS(moses_options_set_initial_cover(options, 2, offsets, members, &error));
  SUCCEEDS(moses_graph_from_edges(6, 7, ends, NULL, NULL, &graphs[0], &error));
  FAILS(moses_graph_with_attribute(graphs[0], "", foods, &graphs[1], &error), MOSES_INVALID,
        "name");
  SUCCEEDS(moses_graph_with_attribute(graphs[0], "name", foods, &graphs[1], &error));
  SUCCEEDS(moses_graph_with_nodes(graphs[1], "nodes.csv", NULL, &graphs[2], &error));
  SUCCEEDS(moses_score(graphs[1], options, &results[0], &error));
  SUCCEEDS(moses_result_with_nodes(results[0], "nodes.csv", NULL, &results[1], &error));

  const moses_column* columns = NULL;
  size_t count = 0;
  SUCCEEDS(moses_result_columns(results[1], &columns, &count, &error));
  CHECK(count == 6 && strstr(columns[3].texts[1], "kale") && !strcmp(columns[5].texts[5], "top"));
  SUCCEEDS(moses_result_table(results[1], MOSES_TABLE_OF_NODES, &columns, &count, &error));
  CHECK(count == 7 && columns[1].integers[3] == 2 && columns[4].reals[3] == 4.0 / 9);
  FAILS(moses_result_table(results[1], (moses_table)3, &columns, &count, &error), MOSES_INVALID,
        "no such table");
  SUCCEEDS(moses_result_write_table(results[1], MOSES_TABLE_OF_PAIRS, "pairs.csv", NULL, &error));
  CHECK(file_holds("pairs.csv", "\n1,2,0,1,"));

  moses_levels* levels = NULL;
  SUCCEEDS(moses_hierarchy(graphs[2], NULL, &levels, &error));
  SUCCEEDS(moses_levels_write_table(levels, MOSES_TABLE_OF_NODES, "roles.csv", NULL, &error));
  CHECK(file_holds("roles.csv", "node,community,level,label,memberships,bridging,name,shelf\n"));
  moses_levels_free(levels);
  for (int i = 0; i < 2; ++i) moses_result_free(results[i]);
  for (int i = 0; i < 3; ++i) moses_graph_free(graphs[i]);
  moses_options_free(options);
}

static void test_a_hierarchy(void) {
  enum { kFew = 6, kAll = kFew * kPairs + kFew };
  uint32_t ends[2 * kAll];
  uint32_t* at = ends;
  for (uint32_t first = 0; first < kFew * kSize; first += kSize) at = put_clique(at, first);
  for (uint32_t q = 0; q < kFew; ++q) {  // Each clique has a twin.
    *at++ = q * kSize;
    *at++ = (q ^ 1U) * kSize + 1;
  }
  moses_graph* graph = NULL;
  moses_options* options = NULL;
  moses_levels* levels = NULL;
  moses_result* result = NULL;
  moses_cover* cover = NULL;
  SUCCEEDS(moses_graph_from_edges(kFew * kSize, kAll, ends, NULL, NULL, &graph, &error));
  SUCCEEDS(moses_options_new(&options, &error));
  SUCCEEDS(moses_options_set(options, "model", "groups", &error));
  SUCCEEDS(moses_hierarchy(graph, options, &levels, &error));
  CHECK(moses_levels_count(levels) == 2 && moses_levels_outcome(levels) == MOSES_FINISHED);
  CHECK(strcmp(moses_level_kind(levels, 1), "merged") == 0 && moses_level_kind(levels, 3) == NULL);
  CHECK(moses_level_parents(levels, 2)[5] == 3 && moses_level_parents(levels, 0) == NULL);
  FAILS(moses_level_result(levels, 0, &result, &error), MOSES_INVALID, "no level 0");
  SUCCEEDS(moses_level_result(levels, 2, &result, &error));
  CHECK(moses_result_communities(result) == kFew && moses_community_id(result, 0) == 4);

  SUCCEEDS(moses_levels_write(levels, "levels.json", NULL, &error));
  SUCCEEDS(moses_levels_write_communities(levels, "levels.csv", NULL, &error));
  SUCCEEDS(moses_levels_write_report(levels, "levels.html", NULL, &error));
  FAILS(moses_cover_read("levels.json", graph, NULL, &cover, &error), MOSES_INVALID, "hierarchy");
  SUCCEEDS(moses_options_set(options, "level", "1", &error));
  SUCCEEDS(moses_cover_read("levels.json", NULL, options, &cover, &error));
  CHECK(moses_cover_communities(cover) == 3);
  moses_cover_free(cover);
  moses_result_free(result);
  moses_levels_free(levels);
  moses_options_free(options);
  moses_graph_free(graph);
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
  test_look_ups();
  test_generating_and_comparing();
  test_what_a_cover_records();
  test_a_consensus();
  test_attributes_and_tables();
  test_a_hierarchy();
  moses_options_free(options);
  moses_graph_free(graph);
  printf("ok %s\n", moses_version());
  return 0;
}
