# The report is no part of the C++ library's interface, so that alone needs no D3.
if(MOSES_HAS_FRONT_END OR MOSES_BUILD_TESTS)
  moses_add_layer(moses_io APART version.cc USES moses_graph absl::cleanup)
  include(report/report.cmake)
else()
  file(GLOB report RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} report/*.cc)
  moses_add_layer(moses_io APART version.cc EXCEPT ${report} USES moses_graph absl::cleanup)
endif()

target_link_libraries(moses_io PUBLIC LibArchive::LibArchive EXPAT::EXPAT ZLIB::ZLIB utf8proc::utf8proc
  zstd::libzstd_shared absl::flat_hash_map)
if(Iconv IN_LIST MOSES_LINKED_PACKAGES)
  target_link_libraries(moses_io PUBLIC Iconv::Iconv)
endif()

target_link_libraries(moses_io PRIVATE nlohmann_json::nlohmann_json)
set_source_files_properties(version.cc PROPERTIES
  COMPILE_DEFINITIONS MOSES_VERSION="${PROJECT_VERSION}" SKIP_PRECOMPILE_HEADERS ON)
