// The C interface of moses, in C99. docs/c.md is the manual.
//
// A function that can fail returns a status, and describes a failure in `error` unless that is
// NULL. It then makes nothing and changes nothing. Options may be NULL, for the defaults. Arrays
// are copied. Handles may be freed in any order, and freeing NULL does nothing. Several threads may
// use a handle at once if all take it as const.
#ifndef MOSES_C_H
#define MOSES_C_H

// NOLINTBEGIN(modernize-*,readability-identifier-naming): this is C
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum moses_status {
  MOSES_OK = 0,
  MOSES_INVALID = 1,  // an argument, or what a file holds
  MOSES_NOT_FOUND = 2,
  MOSES_IO_FAILED = 3,
  MOSES_OUT_OF_MEMORY = 4,
  MOSES_INTERNAL = 5  // a fault of moses
} moses_status;

typedef struct moses_error {
  char message[1024];  // in UTF-8, and ended by a zero
} moses_error;

typedef struct moses_options moses_options;
typedef struct moses_stop moses_stop;
typedef struct moses_graph moses_graph;
typedef struct moses_result moses_result;
typedef struct moses_batch moses_batch;
typedef struct moses_tracker moses_tracker;
typedef struct moses_cover moses_cover;
typedef struct moses_levels moses_levels;

const char* moses_version(void);

// Options

moses_status moses_options_new(moses_options** options, moses_error* error);
void moses_options_free(moses_options* options);

// Names and values are those of the command line's flags, without the dashes: "seed" and "7", or
// "verify" and "true". docs/c.md lists them.
moses_status moses_options_set(moses_options* options, const char* name, const char* value,
                               moses_error* error);

// The cover that a search starts from. Community q has members[offsets[q] .. offsets[q + 1]).
moses_status moses_options_set_initial_cover(moses_options* options, size_t communities,
                                             const uint64_t* offsets, const uint32_t* members,
                                             moses_error* error);
// The same with a cover's labels, ids and record. NULL sets none.
void moses_options_set_cover(moses_options* options, const moses_cover* cover);

// Callbacks run on the caller's thread, and must return. NULL sets none. Progress comes after each
// phase, and ends the search if it returns anything but 0. A note tells what was guessed or
// dropped.
typedef int (*moses_progress_callback)(void* context, const char* phase, int round,
                                       size_t communities, double ratio);
typedef void (*moses_note_callback)(void* context, const char* note);
// For the calls that hand over text. It lasts until the callback returns.
typedef moses_note_callback moses_text_callback;
void moses_options_set_progress(moses_options* options, moses_progress_callback call,
                                void* context);
void moses_options_set_notes(moses_options* options, moses_note_callback call, void* context);

// Any thread may request a stop. A search then soon returns its best cover so far.
moses_status moses_stop_new(moses_stop** stop, moses_error* error);
void moses_stop_request(const moses_stop* stop);
void moses_stop_free(moses_stop* stop);
void moses_options_set_stop(moses_options* options, const moses_stop* stop);

// Graphs. Direction, repeats and self loops are dropped. Weights may be NULL.

// Edge i joins ends[2 * i] and ends[2 * i + 1], which are below `nodes`.
moses_status moses_graph_from_edges(uint32_t nodes, size_t edges, const uint32_t* ends,
                                    const double* weights, const moses_options* options,
                                    moses_graph** graph, moses_error* error);
// Node v's neighbours are heads[offsets[v] .. offsets[v + 1]).
moses_status moses_graph_from_csr(uint32_t nodes, const uint64_t* offsets, const uint32_t* heads,
                                  const double* weights, const moses_options* options,
                                  moses_graph** graph, moses_error* error);
// It keeps the weights if the options name the groups model.
moses_status moses_graph_read(const char* path, const moses_options* options, moses_graph** graph,
                              moses_error* error);
// The same graph, with attributes of its nodes that name its communities: those of the table of
// --nodes, or one with a value for each node, where NULL is a missing one.
moses_status moses_graph_with_nodes(const moses_graph* graph, const char* path,
                                    const moses_options* options, moses_graph** with,
                                    moses_error* error);
moses_status moses_graph_with_attribute(const moses_graph* graph, const char* name,
                                        const char* const* values, moses_graph** with,
                                        moses_error* error);
void moses_graph_free(moses_graph* graph);

uint32_t moses_graph_nodes(const moses_graph* graph);
uint64_t moses_graph_edges(const moses_graph* graph);
// So many bytes, with no zero after them. NULL if the graph has no such node, or no labels.
const char* moses_graph_label(const moses_graph* graph, uint32_t node, size_t* size);

// What `moses info --json` prints.
moses_status moses_graph_info(const moses_graph* graph, moses_text_callback call, void* context,
                              moses_error* error);
// As an edge list of the nodes' numbers.
moses_status moses_graph_write(const moses_graph* graph, const char* path,
                               const moses_options* options, moses_error* error);

// The family is "model", "cliques", "lfr" or "rmat". Its parameters are the flags of
// `moses generate`: a name, its value, the next name and so on, and then NULL. `parameters` and
// `truth` may be NULL.
moses_status moses_generate(const char* family, const char* const* parameters,
                            const moses_options* options, moses_graph** graph, moses_cover** truth,
                            moses_error* error);

// Covers. Where both sides have labels, nodes are matched by those, and otherwise by their numbers.

// Without a graph, the cover has labels of its own. With one, any other label is an error.
moses_status moses_cover_read(const char* path, const moses_graph* graph,
                              const moses_options* options, moses_cover** cover,
                              moses_error* error);
// Community q has members[offsets[q] .. offsets[q + 1]).
moses_status moses_cover_from_csr(size_t communities, const uint64_t* offsets,
                                  const uint32_t* members, moses_cover** cover, moses_error* error);
void moses_cover_free(moses_cover* cover);

size_t moses_cover_communities(const moses_cover* cover);
// For a q that is not below the count, these give 0 or NULL.
uint64_t moses_cover_id(const moses_cover* cover, size_t q);
const uint32_t* moses_cover_members(const moses_cover* cover, size_t q, size_t* size);
const char* moses_cover_label(const moses_cover* cover, uint32_t node, size_t* size);

typedef struct moses_comparison {
  double nmi_lfk;
  double nmi_max;
  double omega;
  double f1;
} moses_comparison;

moses_status moses_compare(const moses_cover* first, const moses_cover* second,
                           const moses_options* options, moses_comparison* comparison,
                           moses_error* error);

// Results

moses_status moses_detect(const moses_graph* graph, const moses_options* options,
                          moses_result** result, moses_error* error);
// Fits the model to the options' initial cover, and does not search.
moses_status moses_score(const moses_graph* graph, const moses_options* options,
                         moses_result** result, moses_error* error);
// What two or more covers agree on. The first may name the model. The option "runs" makes
// moses_detect do the same with covers of its own.
moses_status moses_consensus(const moses_graph* graph, size_t count,
                             const moses_cover* const* covers, const moses_options* options,
                             moses_result** result, moses_error* error);
// In the format that the extension names. A node without a label goes by its number.
moses_status moses_result_write(const moses_result* result, const char* path,
                                const moses_options* options, moses_error* error);
// The files of --communities, --saveMOSESscores and --report.
moses_status moses_result_write_communities(const moses_result* result, const char* path,
                                            const moses_options* options, moses_error* error);
moses_status moses_result_write_scores(const moses_result* result, const char* path,
                                       const moses_options* options, moses_error* error);
moses_status moses_result_write_report(const moses_result* result, const char* path,
                                       const moses_options* options, moses_error* error);
// The JSON of --summary.
moses_status moses_result_summary(const moses_result* result, moses_text_callback call,
                                  void* context, moses_error* error);
// Calls back once for each piece of the command line's advice on a result that may surprise.
moses_status moses_result_advice(const moses_result* result, moses_text_callback call,
                                 void* context, moses_error* error);
moses_status moses_result_cover(const moses_result* result, moses_cover** cover,
                                moses_error* error);
void moses_result_free(moses_result* result);

typedef enum moses_outcome {
  MOSES_FINISHED = 0,
  MOSES_TIME_LIMIT = 1,
  MOSES_STOPPED = 2
} moses_outcome;

moses_outcome moses_result_outcome(const moses_result* result);
double moses_result_objective(const moses_result* result);
double moses_result_ratio(const moses_result* result);
double moses_result_p_in(const moses_result* result);
double moses_result_p_out(const moses_result* result);
int moses_result_beyond_chance(const moses_result* result);  // 1 or 0; -1 if it was not judged
// Of a consensus: the runs that finished, and how well they agree. Otherwise 1 and -1.
size_t moses_result_runs(const moses_result* result);
double moses_result_agreement(const moses_result* result);
// One for each node, or NULL under the MOSES model. Like all arrays here, it is the result's.
const double* moses_result_node_weights(const moses_result* result);

// For a q that is not below the count, these give 0 or NULL.
size_t moses_result_communities(const moses_result* result);
uint64_t moses_community_id(const moses_result* result, size_t q);
size_t moses_community_size(const moses_result* result, size_t q);
const uint32_t* moses_community_members(const moses_result* result, size_t q);
const double* moses_community_strengths(const moses_result* result, size_t q);
double moses_community_gain(const moses_result* result, size_t q);
double moses_community_density(const moses_result* result, size_t q);

typedef enum moses_column_of {
  MOSES_OF_NODES = 0,
  MOSES_OF_COMMUNITIES = 1,
  MOSES_OF_MEMBERSHIPS = 2  // community by community, each in its members' order
} moses_column_of;

// Just one of the three arrays is not NULL, unless the size is 0.
typedef struct moses_column {
  moses_column_of of;
  const char* name;
  size_t size;
  const double* reals;
  const uint64_t* integers;
  const char* const* texts;
} moses_column;

// All figures of the fit, under the names that tables give them. Later releases may have more. If
// the nodes have attributes, those and the communities' labels are among them.
moses_status moses_result_columns(const moses_result* result, const moses_column** columns,
                                  size_t* count, moses_error* error);

// The tables of --communities, --per-node and --pairs. All columns of one have the same size.
typedef enum moses_table {
  MOSES_TABLE_OF_COMMUNITIES = 0,
  MOSES_TABLE_OF_NODES = 1,
  MOSES_TABLE_OF_PAIRS = 2
} moses_table;

moses_status moses_result_table(const moses_result* result, moses_table table,
                                const moses_column** columns, size_t* count, moses_error* error);
moses_status moses_result_write_table(const moses_result* result, moses_table table,
                                      const char* path, const moses_options* options,
                                      moses_error* error);
// As moses_graph_with_nodes, for a result that is there already, such as a tracker's.
moses_status moses_result_with_nodes(const moses_result* result, const char* path,
                                     const moses_options* options, moses_result** with,
                                     moses_error* error);

typedef enum moses_change_kind {
  MOSES_BORN = 0,
  MOSES_ENDED = 1,
  MOSES_MERGED = 2,  // into `other`
  MOSES_SPLIT = 3,   // from `other`
  MOSES_CHANGED = 4
} moses_change_kind;

typedef struct moses_change {
  moses_change_kind kind;
  uint64_t id;
  uint64_t other;
} moses_change;

// What the update that gave this result did. Past the count, the id is 0.
size_t moses_result_changes(const moses_result* result);
moses_change moses_result_change(const moses_result* result, size_t i);

// All scales in one run. Levels count from 1, the coarsest. A graph like a random one has none.

// It uses the graph's weights, if it has any.
moses_status moses_hierarchy(const moses_graph* graph, const moses_options* options,
                             moses_levels** levels, moses_error* error);
void moses_levels_free(moses_levels* levels);

size_t moses_levels_count(const moses_levels* levels);
moses_outcome moses_levels_outcome(const moses_levels* levels);
// "merged", "groups", "split" or "circles". NULL if there is no such level.
const char* moses_level_kind(const moses_levels* levels, size_t level);
// For each of its communities, the id of the one above that holds most of it, or 0.
const uint64_t* moses_level_parents(const moses_levels* levels, size_t level);
moses_status moses_level_result(const moses_levels* levels, size_t level, moses_result** result,
                                moses_error* error);
// The files of -o, --communities and --report.
moses_status moses_levels_write(const moses_levels* levels, const char* path,
                                const moses_options* options, moses_error* error);
moses_status moses_levels_write_communities(const moses_levels* levels, const char* path,
                                            const moses_options* options, moses_error* error);
moses_status moses_levels_write_report(const moses_levels* levels, const char* path,
                                       const moses_options* options, moses_error* error);
moses_status moses_levels_write_table(const moses_levels* levels, moses_table table,
                                      const char* path, const moses_options* options,
                                      moses_error* error);

// Updates. Removals come first, whatever the order of the calls.

// As `moses update`: options that are not set are as the cover records them.
moses_status moses_update(const moses_graph* before, const moses_cover* cover,
                          const moses_graph* after, const moses_options* options,
                          moses_result** result, moses_error* error);

moses_status moses_batch_new(moses_batch** batch, moses_error* error);
// They get the next ids. `labels` is NULL just if the graph has no labels, and each must be new.
moses_status moses_batch_add_nodes(moses_batch* batch, uint32_t nodes, const char* const* labels,
                                   moses_error* error);
// `weights` is NULL just if the graph has none. An edge that it has already gets the new weight.
moses_status moses_batch_add_edges(moses_batch* batch, size_t edges, const uint32_t* ends,
                                   const double* weights, moses_error* error);
// Each must be in the graph.
moses_status moses_batch_remove_edges(moses_batch* batch, size_t edges, const uint32_t* ends,
                                      moses_error* error);
// They lose all their edges, and keep their ids.
moses_status moses_batch_remove_nodes(moses_batch* batch, size_t count, const uint32_t* nodes,
                                      moses_error* error);
// Lets the removal of an edge or a node pass that is not there, as when a batch is replayed.
void moses_batch_allow_missing(moses_batch* batch);
void moses_batch_free(moses_batch* batch);

// Searches the graph. The seed, the preset and the model's options hold for all updates.
moses_status moses_tracker_new(const moses_graph* graph, const moses_options* options,
                               moses_tracker** tracker, moses_error* error);
// Begins with a cover and its ids, which is only fitted. It inherits options as moses_update does.
moses_status moses_tracker_resume(const moses_graph* graph, const moses_cover* cover,
                                  const moses_options* options, moses_tracker** tracker,
                                  moses_error* error);
// Of the options it takes the threads, the time limit, verify, the callbacks and the stop.
moses_status moses_tracker_update(moses_tracker* tracker, const moses_batch* batch,
                                  const moses_options* options, moses_error* error);
// From now on, an edge lasts until each of its directions is removed. Those among the arcs go the
// ways that are listed, and all others go both.
moses_status moses_tracker_set_directed(moses_tracker* tracker, size_t arcs, const uint32_t* ends,
                                        moses_error* error);

// The calls that take a tracker as const may run during an update. Each sees it as it was before,
// or after.

// Each gives a handle of its own, which later updates do not change. A copy costs next to nothing,
// and lets several calls see one state. The other two may take a pass over the graph.
moses_status moses_tracker_copy(const moses_tracker* tracker, moses_tracker** copy,
                                moses_error* error);
moses_status moses_tracker_result(const moses_tracker* tracker, moses_result** result,
                                  moses_error* error);
moses_status moses_tracker_graph(const moses_tracker* tracker, moses_graph** graph,
                                 moses_error* error);
// Sets `count` to the number of the node's communities, and writes as many of their ids, ascending,
// and strengths as there is `room` for. Either array may be NULL.
moses_status moses_tracker_communities_of(const moses_tracker* tracker, uint32_t node, size_t room,
                                          uint64_t* ids, double* strengths, size_t* count,
                                          moses_error* error);
// The same for a new node with these neighbours. With no `weights`, its edges are ordinary ones.
moses_status moses_tracker_place(const moses_tracker* tracker, size_t degree,
                                 const uint32_t* neighbors, const double* weights, size_t room,
                                 uint64_t* ids, double* strengths, size_t* count,
                                 moses_error* error);
// These too set `count`, and write as many as there is room for. What is not there has none.
moses_status moses_tracker_members(const moses_tracker* tracker, uint64_t id, size_t room,
                                   uint32_t* nodes, size_t* count, moses_error* error);
moses_status moses_tracker_neighbors(const moses_tracker* tracker, uint32_t node, size_t room,
                                     uint32_t* nodes, size_t* count, moses_error* error);
// Those of the last update.
moses_status moses_tracker_changes(const moses_tracker* tracker, size_t room, moses_change* changes,
                                   size_t* count, moses_error* error);
moses_outcome moses_tracker_outcome(const moses_tracker* tracker);
// As snprintf does: it ends the text with a zero, and `size` is the whole label's.
moses_status moses_tracker_label(const moses_tracker* tracker, uint32_t node, size_t room,
                                 char* text, size_t* size, moses_error* error);
#define MOSES_NO_NODE UINT32_MAX
// Sets `node` to the one with this label, or to MOSES_NO_NODE.
moses_status moses_tracker_node(const moses_tracker* tracker, const char* label, uint32_t* node,
                                moses_error* error);
int moses_tracker_has_edge(const moses_tracker* tracker, uint32_t from, uint32_t to);
uint32_t moses_tracker_nodes(const moses_tracker* tracker);
uint64_t moses_tracker_edges(const moses_tracker* tracker);
moses_status moses_tracker_save(const moses_tracker* tracker, const char* path, moses_error* error);
moses_status moses_tracker_load(const char* path, const moses_options* options,
                                moses_tracker** tracker, moses_error* error);
void moses_tracker_free(moses_tracker* tracker);

#ifdef __cplusplus
}
#endif
// NOLINTEND(modernize-*,readability-identifier-naming)

#endif
