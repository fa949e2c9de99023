#include "tools/c/handles.h"

#include <algorithm>
#include <string>

#include "io/message.h"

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
      link_(given_.settings.search.stop, PassOn{stop_}),
      job_(given_.settings, [this](const api::Note& note) {
        if (given_.on_note != nullptr) given_.on_note(given_.note_context, note.text.c_str());
      }) {
  Options& search = job_.settings().search;
  search.stop = stop_.get_token();
  if (given_.on_progress == nullptr) return;
  search.on_progress = [this](const Progress& progress) {
    if (given_.on_progress(given_.progress_context, std::string(progress.phase).c_str(),
                           progress.round, progress.communities, progress.ratio) != 0)
      stop_.request_stop();
  };
}

absl::StatusOr<std::shared_ptr<const api::StoredCover>> Call::on(const moses_cover& cover,
                                                                 const moses_graph& graph) {
  const std::shared_ptr<const Labels> known = labels_of(graph.input);
  if (!cover.labels || !known || cover.labels == known) return cover.stored;
  api::StoredCover stored = *cover.stored;
  Labels all = *known;
  stored.cover = job_.relabel(std::move(stored.cover), *cover.labels, all);
  if (all.size() > known->size()) {
    return absl::InvalidArgumentError("the cover holds " + excerpt(all[known->size()]) +
                                      ", which is not a node of the graph");
  }
  std::vector<NodeId>& pending = stored.backlog.nodes;
  if (!pending.empty()) pending = job_.relabel({pending}, *cover.labels, all).front();
  std::erase_if(pending, [&](NodeId v) { return v >= known->size(); });
  return cover_of(std::move(stored)).stored;
}

absl::StatusOr<moses_result> Call::hold(absl::StatusOr<api::Answer> answer) const {
  if (!answer.ok()) return answer.status();
  return moses_result{*std::move(answer), job_.log()};
}

absl::StatusOr<CoverTable> known_table(moses_table table) {
  static_assert(MOSES_TABLE_OF_NODES == static_cast<int>(CoverTable::kNodes) &&
                MOSES_TABLE_OF_PAIRS == static_cast<int>(CoverTable::kPairs));
  if (static_cast<unsigned>(table) <= MOSES_TABLE_OF_PAIRS) return static_cast<CoverTable>(table);
  return absl::InvalidArgumentError("there is no such table");
}

moses_cover cover_of(api::StoredCover stored, std::shared_ptr<const Labels> labels) {
  return {std::make_shared<const api::StoredCover>(std::move(stored)), std::move(labels)};
}

std::shared_ptr<const Labels> labels_of(const api::Input& input) {
  if (input.labels().size() == 0) return nullptr;
  return {input.labelled, &input.labels()};
}

const char* label_in(const Labels* labels, NodeId node, std::size_t* size) {
  const std::string_view label =
      labels != nullptr && node < labels->size() ? (*labels)[node] : std::string_view();
  if (size != nullptr) *size = label.size();
  return label.data();
}

std::vector<Edge> to_edges(std::size_t edges, const NodeId* ends) {
  std::vector<Edge> list(edges);
  for (std::size_t i = 0; i < edges; ++i) list[i] = {ends[2 * i], ends[2 * i + 1]};
  return list;
}

}  // namespace moses::c

const char* moses_version() { return moses::api::version().data(); }
