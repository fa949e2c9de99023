// Finding and writing a hierarchy. Python holds its levels as covers, so that they pickle.
#include "tools/python/native/bridge.h"

namespace moses::python {
namespace {

// As _core.pyi describes it.
nb::tuple find_hierarchy(const LabelledGraph& input, const api::Settings& settings,
                         const Listener& on_progress, const std::stop_source& stop) {
  const auto [found, notes] = run(watched(settings, on_progress, stop), [&](api::Job& job) {
    return job.hierarchy(borrow_input(input));
  });
  const Hierarchy& hierarchy = *found.hierarchy;
  nb::list levels;
  for (const Level& level : hierarchy.levels)
    levels.append(nb::make_tuple(to_str(name_of(level.kind)),
                                 FittedCover{answer_of(found, levels.size()).result}));
  return nb::make_tuple(levels, to_dict(found.record), hierarchy.outcome == Outcome::kFinished,
                        to_dict(hierarchy.times), to_list(advice_on(found)), notes);
}

nb::list write_hierarchy(const nb::list& levels, const LabelledGraph& input,
                         const Attributes& attributes, const nb::dict& record,
                         const nb::bytes& file, const api::Settings& settings,
                         const std::optional<std::string>& title,
                         const std::optional<std::string>& table) {
  Hierarchy hierarchy;
  for (const nb::handle fields : levels) {
    const Result& result = *nb::cast<const FittedCover&>(fields[1]).result;
    const std::optional<Level::Kind> kind =
        value_named(kNames<Level::Kind>, nb::cast<std::string>(fields[0]));
    if (!kind) raise(absl::InvalidArgumentError("its levels need a later release of moses"));
    Level& level = hierarchy.levels.emplace_back(
        Level{*kind, result.cover, result.fit, result.ids, nb::cast<Column::Integers>(fields[2])});
    level.fit.columns.clear();  // The writers add `level` and `parent` themselves.
  }
  return write_found(
      api::Levels{borrow_input(input, attributes),
                  std::make_shared<const Hierarchy>(std::move(hierarchy)), to_record(record)},
      file, settings, title, table);
}

}  // namespace

void bind_levels(nb::module_& module) {
  module.def("hierarchy", find_hierarchy, nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
  module.def("write_levels", write_hierarchy);
}

}  // namespace moses::python
