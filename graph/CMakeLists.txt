# Highway reads its file once for each instruction set.
moses_add_layer(moses_graph APART runtime/arena.cc runtime/kernels.cc runtime/system.cc
  USES TBB::tbb absl::flat_hash_map absl::flat_hash_set absl::statusor absl::strings absl::str_format)
target_include_directories(moses_graph SYSTEM PRIVATE
  $<TARGET_PROPERTY:hwy::hwy,INTERFACE_INCLUDE_DIRECTORIES>)
if(MOSES_PORTABLE)
  set_source_files_properties(runtime/system.cc PROPERTIES
    COMPILE_DEFINITIONS MOSES_PORTABLE SKIP_PRECOMPILE_HEADERS ON)
endif()
