add_executable(kernels)
moses_add_units(kernels kernels)
set_target_properties(kernels PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(kernels PRIVATE
  moses_graph moses_engine moses_io TBB::tbb mimalloc benchmark::benchmark_main)

add_executable(updates updates/main.cc)
set_target_properties(updates PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(updates PRIVATE moses_graph moses_engine moses_io mimalloc)
