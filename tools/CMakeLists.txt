add_library(moses_api OBJECT)
moses_add_units(moses_api api)
target_link_libraries(moses_api PUBLIC moses_engine moses_io)
moses_use_precompiled(moses_api moses_common_headers)
# The front ends run no loop that is worth the time that full optimisation takes. They are linked
# after the layers, whose copies of a template so win.
target_compile_options(moses_api PRIVATE $<$<CONFIG:Release>:-O1>)

if(NOT MOSES_BUILD_PROGRAM AND NOT MOSES_BUILD_PYTHON)
  return()
endif()

# The command line as a function: see cli/run.h.
add_library(moses_cli OBJECT)
moses_add_units(moses_cli cli APART cli/command.cc EXCEPT cli/allocator.cc cli/main.cc)
target_link_libraries(moses_cli PUBLIC moses_api absl::cord PRIVATE CLI11::CLI11)
moses_use_precompiled(moses_cli moses_common_headers)
target_compile_options(moses_cli PRIVATE $<$<CONFIG:Release>:-O1>)
# Parsing flags takes no time, and optimising CLI11 takes long. This file is linked last, or its slow
# copies of the standard library's templates would serve the whole program.
set_source_files_properties(cli/command.cc PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

if(NOT MOSES_BUILD_PROGRAM)
  return()
endif()
add_executable(moses_program cli/main.cc)
set_target_properties(moses_program PROPERTIES
  OUTPUT_NAME moses RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(moses_program PRIVATE moses_graph moses_engine moses_io moses_api moses_cli)

# A sanitizer needs its own allocator.
if(NOT MOSES_SANITIZE)
  target_sources(moses_program PRIVATE cli/allocator.cc)
  target_link_libraries(moses_program PRIVATE mimalloc)
endif()
