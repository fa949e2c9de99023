cmake_minimum_required(VERSION 3.25)
# ci/dependencies.cmake enables C++, and says how to get a compiler if there is none.
project(moses VERSION 0.1.0 LANGUAGES NONE
  DESCRIPTION "Finds highly overlapping communities in large graphs")

option(MOSES_BUILD_PROGRAM "Build the command line" ${PROJECT_IS_TOP_LEVEL})
option(MOSES_BUILD_C "Build the C interface, libmoses_c.so" ${PROJECT_IS_TOP_LEVEL})
option(MOSES_BUILD_PYTHON "Build the Python package's extension module" OFF)
option(MOSES_BUILD_TESTS "Build the tests" OFF)
option(MOSES_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(MOSES_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
option(MOSES_PORTABLE "Do without the calls that only Linux has, as other systems must" OFF)
option(MOSES_PRECOMPILE "Precompile the headers of other projects, which can hide a missing include" OFF)
option(MOSES_UNITY "Compile each folder as one unit, which can hide a missing include" ON)
option(MOSES_WERROR "Treat warnings as errors" OFF)
set(MOSES_SANITIZE "" CACHE STRING "What to pass to -fsanitize=")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(MOSES_BUILD_PROGRAM OR MOSES_BUILD_PYTHON OR MOSES_BUILD_C)
  set(MOSES_HAS_FRONT_END ON)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(ci/dependencies.cmake)
include(ci/exports.cmake)
include(ci/precompile.cmake)
include(ci/units.cmake)
include(GNUInstallDirs)

# With these settings ccache also hits on what a checkout in another folder compiled.
find_program(MOSES_CCACHE ccache)
if(PROJECT_IS_TOP_LEVEL AND MOSES_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER
    env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1
    CCACHE_PCH_EXTSUM=1 CCACHE_SLOPPINESS=pch_defines,time_macros ${MOSES_CCACHE})
endif()

if(MOSES_SANITIZE)
  add_compile_options(-fsanitize=${MOSES_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${MOSES_SANITIZE})
endif()

# What every target of this project compiles with. Fused multiply-adds would change results.
add_library(moses_internal INTERFACE)
target_compile_features(moses_internal INTERFACE cxx_std_20)
target_include_directories(moses_internal INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_options(moses_internal INTERFACE
  -ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow
  $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>
  $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>  # It takes the files of a unit for headers.
  $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>  # libstdc++ 12's own std::stable_sort
  $<$<BOOL:${MOSES_WERROR}>:-Werror>)

if(MOSES_PRECOMPILE)
  moses_add_precompiled(moses_common_headers)
endif()

# Each layer is an object library that links only the layers it may use.
function(moses_add_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "APART;EXCEPT;USES")
  add_library(${name} OBJECT)
  moses_add_units(${name} . APART ${arg_APART} EXCEPT ${arg_EXCEPT})
  target_include_directories(${name} PUBLIC include)
  target_link_libraries(${name} PUBLIC moses_internal ${arg_USES})
  moses_use_precompiled(${name} moses_common_headers)
endfunction()

add_subdirectory(graph)
add_subdirectory(engine)
add_subdirectory(io)

# ThreadSanitizer cannot see into libtbb, so it must not see the inline half of TBB either. This
# file holds nothing else, and tells the sanitizer what a loop orders.
set_source_files_properties(graph/runtime/arena.cc DIRECTORY graph PROPERTIES
  COMPILE_OPTIONS -fno-sanitize=thread SKIP_PRECOMPILE_HEADERS ON)

# What other projects link: the layers' code, and only their public headers.
add_library(moses_library)
add_library(moses::moses ALIAS moses_library)
set_target_properties(moses_library PROPERTIES OUTPUT_NAME moses EXPORT_NAME moses
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(moses_library PUBLIC cxx_std_20)
target_link_libraries(moses_library PUBLIC absl::statusor)
foreach(layer graph engine io)
  file(GLOB headers CONFIGURE_DEPENDS ${layer}/include/moses/*.h)
  target_sources(moses_library PRIVATE $<TARGET_OBJECTS:moses_${layer}>
    PUBLIC FILE_SET HEADERS BASE_DIRS ${layer}/include FILES ${headers})
  get_target_property(libraries moses_${layer} LINK_LIBRARIES)
  list(FILTER libraries EXCLUDE REGEX "^(moses_|nlohmann_json)")  # ours, or only headers
  target_link_libraries(moses_library PRIVATE ${libraries})
endforeach()

if(MOSES_HAS_FRONT_END)
  add_subdirectory(tools)
endif()
if(MOSES_BUILD_C)
  add_subdirectory(tools/c)
endif()
if(MOSES_BUILD_PYTHON)
  add_subdirectory(tools/python)
endif()
if(MOSES_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(MOSES_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(NOT MOSES_INSTALL)
  return()
endif()

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/moses)
set(config "include(CMakeFindDependencyMacro)\nfind_dependency(absl)\n")
if(NOT BUILD_SHARED_LIBS)
  install(FILES ci/Findutf8proc.cmake DESTINATION ${config_dir})
  string(APPEND config "list(PREPEND CMAKE_MODULE_PATH \${CMAKE_CURRENT_LIST_DIR})\n")
  if(Iconv IN_LIST MOSES_LINKED_PACKAGES)
    string(APPEND config "find_library(Iconv_LIBRARY iconv)\n")
  endif()
  foreach(package IN LISTS MOSES_LINKED_PACKAGES)
    string(APPEND config "find_dependency(${package})\n")
  endforeach()
  string(APPEND config "list(POP_FRONT CMAKE_MODULE_PATH)\n")
endif()
file(CONFIGURE OUTPUT mosesConfig.cmake @ONLY
  CONTENT "${config}include(\${CMAKE_CURRENT_LIST_DIR}/mosesTargets.cmake)\n")
include(CMakePackageConfigHelpers)
write_basic_package_version_file(mosesConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

install(TARGETS moses_library EXPORT mosesTargets FILE_SET HEADERS)
install(EXPORT mosesTargets NAMESPACE moses:: DESTINATION ${config_dir})
install(FILES ${PROJECT_BINARY_DIR}/mosesConfig.cmake ${PROJECT_BINARY_DIR}/mosesConfigVersion.cmake
  DESTINATION ${config_dir})
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
if(MOSES_BUILD_PROGRAM)
  install(TARGETS moses_program)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The moses developers")
  set(CPACK_PACKAGE_DESCRIPTION "The moses program, the C++ library with its CMake package, and the C library.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  # dpkg-shlibdeps adds what the binaries load. These are what the config package looks for.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libabsl-dev)
  if(NOT BUILD_SHARED_LIBS)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
      ", libarchive-dev, libexpat1-dev, libtbb-dev, libutf8proc-dev, libzstd-dev, zlib1g-dev")
  endif()
  include(CPack)
endif()
