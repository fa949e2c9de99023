moses_add_layer(moses_io APART version.cc USES moses_graph absl::cleanup)
include(report/report.cmake)

target_link_libraries(moses_io PUBLIC LibArchive::LibArchive EXPAT::EXPAT ZLIB::ZLIB utf8proc::utf8proc
  zstd::libzstd_shared absl::flat_hash_map)

target_link_libraries(moses_io PRIVATE nlohmann_json::nlohmann_json)
set_source_files_properties(version.cc PROPERTIES
  COMPILE_DEFINITIONS MOSES_VERSION="${PROJECT_VERSION}" SKIP_PRECOMPILE_HEADERS ON)
