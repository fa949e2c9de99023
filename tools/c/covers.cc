#include "absl/strings/str_cat.h"
#include "tools/c/handles.h"

using moses::Labels;
using moses::api::StoredCover;
using moses::c::Call;
using moses::c::cover_of;
using moses::c::guarded;
using moses::c::make;

moses_status moses_cover_read(const char* path, const moses_graph* graph,
                              const moses_options* options, moses_cover** cover,
                              moses_error* error) {
  return make(cover, error, path != nullptr, [&]() -> absl::StatusOr<moses_cover> {
    Call call(options);
    Labels own =
        graph != nullptr ? moses::api::with_labels(*graph->input.labelled).labels : Labels();
    absl::StatusOr<StoredCover> stored =
        graph != nullptr ? call.job().read_cover(path, own, graph->input.info)
                         : call.job().read_cover_adding_labels(
                               path, own, {call.job().settings().cover_format, "--cover-format"});
    if (!stored.ok()) return stored.status();
    return cover_of(*std::move(stored), graph != nullptr
                                            ? moses::c::labels_of(graph->input)
                                            : std::make_shared<const Labels>(std::move(own)));
  });
}

moses_status moses_cover_from_csr(size_t communities, const uint64_t* offsets,
                                  const uint32_t* members, moses_cover** cover,
                                  moses_error* error) {
  return make(cover, error, communities == 0 || (offsets && members),
              [&]() -> absl::StatusOr<moses_cover> {
                moses::Cover lists(communities);
                for (std::size_t q = 0; q < communities; ++q) {
                  if (offsets[q] > offsets[q + 1])
                    return absl::InvalidArgumentError(
                        absl::StrCat("the offsets decrease after community ", q));
                }
                for (std::size_t q = 0; q < communities; ++q)
                  lists[q].assign(members + offsets[q], members + offsets[q + 1]);
                return cover_of({std::move(lists)});
              });
}

void moses_cover_free(moses_cover* cover) { delete cover; }

size_t moses_cover_communities(const moses_cover* cover) { return cover->stored->cover.size(); }

uint64_t moses_cover_id(const moses_cover* cover, size_t q) {
  return q < moses_cover_communities(cover) ? cover->stored->ids[q] : 0;
}

const uint32_t* moses_cover_members(const moses_cover* cover, size_t q, size_t* size) {
  const bool has = q < moses_cover_communities(cover);
  if (size != nullptr) *size = has ? cover->stored->cover[q].size() : 0;
  return has ? cover->stored->cover[q].data() : nullptr;
}

const char* moses_cover_label(const moses_cover* cover, uint32_t node, size_t* size) {
  return moses::c::label_in(cover->labels.get(), node, size);
}

moses_status moses_compare(const moses_cover* first, const moses_cover* second,
                           const moses_options* options, moses_comparison* comparison,
                           moses_error* error) {
  return guarded(error, first && second && comparison, [&] {
    Call call(options);
    const moses::Cover& some = first->stored->cover;
    moses::Cover others = second->stored->cover;
    if (first->labels && second->labels) {
      Labels all = *first->labels;
      others = call.job().relabel(std::move(others), *second->labels, all);
      if (auto note = moses::api::note_on_nodes(all, {"first", some}, {"second", others}))
        call.job().note(*std::move(note));
    }
    const absl::StatusOr<moses::Comparison> found = call.job().compare(some, others);
    if (found.ok()) *comparison = {found->nmi_lfk, found->nmi_max, found->omega, found->f1};
    return found.status();
  });
}
