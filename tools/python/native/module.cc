#include "tools/cli/run.h"
#include "tools/python/native/bridge.h"

namespace moses::python {
namespace {

int run_program(const nb::list& arguments) {
  std::vector<std::string> words;
  for (const nb::handle word : arguments) words.push_back(to_path(nb::cast<nb::bytes>(word)));
  const nb::gil_scoped_release released;
  return cli::run(std::move(words));
}

}  // namespace
}  // namespace moses::python

NB_MODULE(_core, module) {
  // Results that are still alive when the interpreter exits are no leak worth a user's attention.
  nanobind::set_leak_warnings(false);
  module.attr("VERSION") = moses::python::to_str(moses::api::version());
  moses::python::bind_attributes(module);
  moses::python::bind_graphs(module);
  moses::python::bind_covers(module);
  moses::python::bind_searches(module);
  moses::python::bind_trackers(module);
  moses::python::bind_levels(module);
  moses::python::bind_frames(module);
  module.def("run_program", moses::python::run_program);
}
