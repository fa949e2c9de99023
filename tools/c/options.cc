#include "tools/c/handles.h"

using moses::c::guarded;
using moses::c::make;

moses_status moses_options_new(moses_options** options, moses_error* error) {
  return make(options, error, true, [] { return moses_options(); });
}

void moses_options_free(moses_options* options) { delete options; }

moses_status moses_options_set(moses_options* options, const char* name, const char* value,
                               moses_error* error) {
  return guarded(error, options && name && value,
                 [&] { return options->settings.set(name, value); });
}

moses_status moses_options_set_initial_cover(moses_options* options, size_t communities,
                                             const uint64_t* offsets, const uint32_t* members,
                                             moses_error* error) {
  if (options == nullptr) return guarded(error, false, absl::OkStatus);
  moses_cover* cover = nullptr;
  const moses_status status = moses_cover_from_csr(communities, offsets, members, &cover, error);
  if (status == MOSES_OK) moses_options_set_cover(options, communities > 0 ? cover : nullptr);
  moses_cover_free(cover);
  return status;
}

void moses_options_set_cover(moses_options* options, const moses_cover* cover) {
  options->start = cover != nullptr ? *cover : moses_cover();
}

void moses_options_set_progress(moses_options* options, moses_progress_callback call,
                                void* context) {
  options->on_progress = call;
  options->progress_context = context;
}

void moses_options_set_notes(moses_options* options, moses_note_callback call, void* context) {
  options->on_note = call;
  options->note_context = context;
}

moses_status moses_stop_new(moses_stop** stop, moses_error* error) {
  return make(stop, error, true, [] { return moses_stop(); });
}

void moses_stop_request(const moses_stop* stop) { std::stop_source(stop->source).request_stop(); }

void moses_stop_free(moses_stop* stop) { delete stop; }

void moses_options_set_stop(moses_options* options, const moses_stop* stop) {
  options->settings.search.stop = stop != nullptr ? stop->source.get_token() : std::stop_token();
}
