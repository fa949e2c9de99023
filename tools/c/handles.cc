#include "tools/c/handles.h"

#include <algorithm>
#include <string>

namespace moses::c {

moses_status fail(moses_status code, std::string_view message, moses_error* error) {
  if (error == nullptr) return code;
  std::size_t size = std::min(message.size(), sizeof error->message - 1);
  while (size < message.size() && size > 0 && (message[size] & 0xc0) == 0x80)
    --size;  // a whole letter
  error->message[message.copy(error->message, size)] = '\0';
  return code;
}

moses_status translate(const absl::Status& status, moses_error* error) {
  const std::string_view message(status.message().data(), status.message().size());
  switch (status.code()) {
    case absl::StatusCode::kOk:
      return fail(MOSES_OK, "", error);
    case absl::StatusCode::kInvalidArgument:
    case absl::StatusCode::kOutOfRange:
    case absl::StatusCode::kDataLoss:
      return fail(MOSES_INVALID, message, error);
    case absl::StatusCode::kNotFound:
      return fail(MOSES_NOT_FOUND, message, error);
    case absl::StatusCode::kInternal:
      return fail(MOSES_INTERNAL, message, error);
    default:
      return fail(api::is_out_of_memory(status) ? MOSES_OUT_OF_MEMORY : MOSES_IO_FAILED, message,
                  error);
  }
}

Call::Call(const moses_options* given)
    : given_(given != nullptr ? *given : defaults_),
      search_(given_.search),
      link_(given_.search.stop, PassOn{stop_}) {
  search_.stop = stop_.get_token();
  if (given_.on_progress == nullptr) return;
  search_.on_progress = [this](const Progress& progress) {
    if (given_.on_progress(given_.progress_context, std::string(progress.phase).c_str(),
                           progress.round, progress.communities, progress.ratio) != 0)
      stop_.request_stop();
  };
}

api::Job Call::job() const {
  return {search_.threads, [this](const api::Note& note) {
            if (given_.on_note != nullptr) given_.on_note(given_.note_context, note.text.c_str());
          }};
}

std::shared_ptr<const LabelledGraph> Call::as_seen(const moses_graph& graph) const {
  const LabelledGraph& input = *graph.input;
  if (!input.graph.has_weights() || (reads_weights(search_.model) && !given_.no_weights))
    return graph.input;
  return std::make_shared<const LabelledGraph>(
      LabelledGraph{input.graph.without_weights(), input.labels});
}

std::vector<Edge> to_edges(std::size_t edges, const NodeId* ends) {
  std::vector<Edge> list(edges);
  for (std::size_t i = 0; i < edges; ++i) list[i] = {ends[2 * i], ends[2 * i + 1]};
  return list;
}

}  // namespace moses::c

const char* moses_version() { return moses::api::version().data(); }
