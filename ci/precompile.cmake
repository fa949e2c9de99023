# Parsing the standard library, Abseil and GoogleTest is half the work of compiling a file.

set(MOSES_COMMON_HEADERS
  algorithm array atomic bit charconv chrono cmath cstdint filesystem functional limits memory
  numeric optional span stop_token string string_view utility variant vector
  absl/container/flat_hash_map.h absl/container/flat_hash_set.h absl/functional/function_ref.h
  absl/status/statusor.h absl/strings/ascii.h absl/strings/str_cat.h absl/strings/str_format.h
  absl/strings/str_join.h)

# CMake would also pass the header's absolute path, in a form that ccache takes for a plain flag.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  set(CMAKE_CXX_COMPILE_OPTIONS_USE_PCH -Xclang -include-pch -Xclang <PCH_FILE>)
  # Or it is refused once a package is upgraded, which gives headers older times than its own.
  list(APPEND CMAKE_CXX_COMPILE_OPTIONS_CREATE_PCH -Xclang -fno-pch-timestamp)
endif()

# usage: moses_add_precompiled(NAME [HEADERS ...] [OPTIONS ...] [LIBRARIES ...])
# The common headers and these, parsed once. Only other projects' headers belong here: lint would
# not look into ours.
function(moses_add_precompiled name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "HEADERS;OPTIONS;LIBRARIES")
  set(headers ${MOSES_COMMON_HEADERS} ${arg_HEADERS})
  list(TRANSFORM headers REPLACE ".+" "<\\0>")
  file(CONFIGURE OUTPUT ${name}.cc CONTENT "")
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${name}.cc)
  target_link_libraries(${name} PUBLIC moses_internal ${arg_LIBRARIES})
  target_precompile_headers(${name} PRIVATE ${headers})
  # Its users must have the same flags, and a program would otherwise get -fPIE.
  target_compile_options(${name} PUBLIC -fPIC ${arg_OPTIONS})

  # A precompiled header holds its own path, so ccache must neither store it nor hash it. Given a
  # .sum, it hashes that instead, beside the headers themselves.
  set_target_properties(${name} PROPERTIES CXX_COMPILER_LAUNCHER "")
  foreach(extension gch pch)
    file(CONFIGURE OUTPUT CMakeFiles/${name}.dir/cmake_pch.hxx.${extension}.sum CONTENT ${name})
  endforeach()
  add_dependencies(moses_precompiled ${name})
endfunction()
add_custom_target(moses_precompiled)

# Does nothing if this build lacks that precompiled header.
function(moses_use_precompiled target name)
  if(TARGET ${name})
    target_precompile_headers(${target} REUSE_FROM ${name})
    target_link_libraries(${target} PRIVATE ${name})
  endif()
endfunction()
